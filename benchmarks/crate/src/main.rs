//! Times the `modular-decomposition` crate on one graph.
//!
//! Arguments: the number of vertices, and the seconds to spend on repeats. Standard input: the edges, as pairs of
//! native 32-bit integers. Output: the least CPU time in seconds, then the numbers of prime, series and parallel nodes.

use std::error::Error;
use std::io::Read;

use cpu_time::ProcessTime;
use modular_decomposition::{modular_decomposition, ModuleKind};
use petgraph::graph::{NodeIndex, UnGraph};

fn read_graph(size: usize) -> Result<UnGraph<(), ()>, Box<dyn Error>> {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    let mut graph = UnGraph::with_capacity(size, bytes.len() / 8);
    for _ in 0..size {
        graph.add_node(());
    }
    for edge in bytes.chunks_exact(8) {
        let (u, v) = (u32::from_ne_bytes(edge[..4].try_into()?), u32::from_ne_bytes(edge[4..].try_into()?));
        graph.add_edge(NodeIndex::from(u), NodeIndex::from(v), ());
    }
    Ok(graph)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let graph = read_graph(arguments[1].parse()?)?;
    let budget: f64 = arguments[2].parse()?;
    let (mut best, mut spent) = (f64::INFINITY, 0.0);
    loop {
        let start = ProcessTime::now();
        let tree = modular_decomposition(&graph)?;
        let seconds = start.elapsed().as_secs_f64();
        best = best.min(seconds);
        spent += seconds;
        if spent >= budget {
            let [prime, series, parallel] = [ModuleKind::Prime, ModuleKind::Series, ModuleKind::Parallel]
                .map(|wanted| tree.module_kinds().filter(|kind| **kind == wanted).count());
            println!("{best} {prime} {series} {parallel}");
            return Ok(());
        }
    }
}
