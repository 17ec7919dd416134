//! Directed graphs on the numbers from 0, given as the successors of each vertex.

use std::collections::VecDeque;

use indexmap::IndexMap;

/// The vertices in an order in which every edge leads forwards. Those on or behind a cycle have
/// no place in it, and are left out.
pub fn sorted(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut waiting = vec![0; successors.len()];
    successors.iter().flatten().for_each(|&vertex| waiting[vertex] += 1);
    let mut ready: Vec<usize> = (0..waiting.len()).filter(|&vertex| waiting[vertex] == 0).collect();
    let mut order = Vec::new();
    while let Some(vertex) = ready.pop() {
        order.push(vertex);
        for &next in &successors[vertex] {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.push(next);
            }
        }
    }
    order
}

/// A shortest path of at least one edge, from its end back to the vertex after `start`.
pub fn path(successors: &[Vec<usize>], start: usize, end: usize) -> Option<Vec<usize>> {
    let (mut before, mut queue) = (IndexMap::new(), VecDeque::from([start]));
    while !before.contains_key(&end) {
        let vertex = queue.pop_front()?;
        for &next in &successors[vertex] {
            before.entry(next).or_insert_with(|| {
                queue.push_back(next);
                vertex
            });
        }
    }
    let back = |vertex: &usize| Some(before[vertex]).filter(|&previous| previous != start);
    Some(std::iter::successors(Some(end), back).collect())
}

/// A cycle, against the edges: in a dependency graph, each vertex needs the next.
pub fn cycle(successors: &[Vec<usize>]) -> Option<Vec<usize>> {
    let component = components(successors);
    let on_cycle = |&vertex: &usize| {
        successors[vertex].iter().any(|&next| component[next] == component[vertex])
    };
    let start = (0..successors.len()).find(on_cycle)?;
    path(successors, start, start)
}

/// A number for each vertex, shared by those that can reach each other. This is Kosaraju's method.
pub fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (vertex, nexts) in successors.iter().enumerate() {
        nexts.iter().for_each(|&next| predecessors[next].push(vertex));
    }
    let mut component = vec![usize::MAX; successors.len()];
    for leader in postorder(successors).into_iter().rev() {
        let mut waiting = vec![leader];
        while let Some(vertex) = waiting.pop() {
            if component[vertex] == usize::MAX {
                component[vertex] = leader;
                waiting.extend(&predecessors[vertex]);
            }
        }
    }
    component
}

/// All vertices, in the order in which a depth-first search leaves them.
fn postorder(successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut seen, mut order) = (vec![false; successors.len()], Vec::new());
    let mut waiting: Vec<_> = (0..successors.len()).map(|vertex| (vertex, false)).collect();
    while let Some((vertex, is_leaving)) = waiting.pop() {
        if is_leaving {
            order.push(vertex);
        } else if !std::mem::replace(&mut seen[vertex], true) {
            waiting.push((vertex, true));
            waiting.extend(successors[vertex].iter().map(|&next| (next, false)));
        }
    }
    order
}
