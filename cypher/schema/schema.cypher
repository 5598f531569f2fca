// The constraints and indexes of format 1. pvrgraph runs this file before its first write to a database.
// Constraints are on pvrgraph's own labels only, so that other people's Dataset and Element nodes stay free.

CREATE CONSTRAINT pvr_store IF NOT EXISTS FOR (s:PvrStore) REQUIRE s.name IS UNIQUE;
CREATE CONSTRAINT pvr_stage IF NOT EXISTS FOR (s:PvrStage) REQUIRE s.token IS UNIQUE;
CREATE CONSTRAINT pvr_dataset_name IF NOT EXISTS FOR (d:PvrDataset) REQUIRE d.name IS UNIQUE;
CREATE CONSTRAINT pvr_dataset_id IF NOT EXISTS FOR (d:PvrDataset) REQUIRE d.id IS UNIQUE;
CREATE INDEX pvr_dataset_collection IF NOT EXISTS FOR (d:PvrDataset) ON (d.collection);
CREATE INDEX pvr_any_dataset_name IF NOT EXISTS FOR (d:Dataset) ON (d.name);
CREATE INDEX pvr_vertex IF NOT EXISTS FOR (v:Vertex) ON (v.dataset_id);
CREATE INDEX pvr_element IF NOT EXISTS FOR (e:Element) ON (e.dataset_id, e.name);
CREATE INDEX pvr_element_name IF NOT EXISTS FOR (e:Element) ON (e.name);
CREATE INDEX pvr_prime IF NOT EXISTS FOR (p:Prime) ON (p.dataset_id);
CREATE INDEX pvr_module_fingerprint IF NOT EXISTS FOR (m:Module) ON (m.fingerprint);
