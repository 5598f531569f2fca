// The constraints and indexes of format 2. pvrgraph runs this file before its first write to a database.
// Constraints are on pvrgraph's own labels only, so that other people's Dataset and Element nodes stay free.
// An index limits the length of a value, so one on a common label always has a property that is pvrgraph's own.

CREATE CONSTRAINT pvr_store IF NOT EXISTS FOR (s:PvrStore) REQUIRE s.name IS UNIQUE;
CREATE CONSTRAINT pvr_stage IF NOT EXISTS FOR (s:PvrStage) REQUIRE s.token IS UNIQUE;
CREATE CONSTRAINT pvr_dataset_name IF NOT EXISTS FOR (d:PvrDataset) REQUIRE d.name IS UNIQUE;
CREATE CONSTRAINT pvr_dataset_id IF NOT EXISTS FOR (d:PvrDataset) REQUIRE d.id IS UNIQUE;
CREATE INDEX pvr_dataset_collection IF NOT EXISTS FOR (d:PvrDataset) ON (d.collection);
CREATE INDEX pvr_vertex IF NOT EXISTS FOR (v:Vertex) ON (v.dataset_id);
CREATE INDEX pvr_element IF NOT EXISTS FOR (e:Element) ON (e.dataset_id, e.name);
CREATE INDEX pvr_prime IF NOT EXISTS FOR (p:Prime) ON (p.dataset_id);
CREATE INDEX pvr_module_fingerprint IF NOT EXISTS FOR (m:Module) ON (m.fingerprint);
CREATE INDEX pvr_dataset_repair_of IF NOT EXISTS FOR (d:PvrDataset) ON (d.repair_of);
CREATE INDEX pvr_family IF NOT EXISTS FOR (f:PvrFamily) ON (f.dataset_id, f.id);
CREATE INDEX pvr_species IF NOT EXISTS FOR (s:PvrSpecies) ON (s.dataset_id, s.name);
CREATE INDEX pvr_edit IF NOT EXISTS FOR (e:PvrEdit) ON (e.dataset_id, e.family);
CREATE INDEX pvr_proof IF NOT EXISTS FOR (p:PvrProof) ON (p.dataset_id, p.family);
CREATE INDEX pvr_clade IF NOT EXISTS FOR (c:PvrClade) ON (c.reconciliation_id, c.name);
CREATE INDEX pvr_gene_tree IF NOT EXISTS FOR (t:PvrGeneTree) ON (t.reconciliation_id, t.family);
CREATE INDEX pvr_event IF NOT EXISTS FOR (e:PvrEvent) ON (e.reconciliation_id, e.clade);
CREATE INDEX pvr_family_conflict IF NOT EXISTS FOR (f:PvrFamily) ON (f.dataset_id, f.is_conflict, f.id);
CREATE INDEX pvr_element_folded IF NOT EXISTS FOR (e:Element) ON (e.folded);
CREATE INDEX pvr_element_folded_id IF NOT EXISTS FOR (e:Element) ON (e.folded_id);
