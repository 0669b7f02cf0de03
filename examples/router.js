// A router that speaks the oracle's protocol: a case a line in, an answer a line out.
//
//     expander-routing conform -- node examples/router.js
//
// Tokens take shortest paths, and each hop takes the first round in which its edge is free.
"use strict";

const readline = require("node:readline");

function shortestPath(neighbours, from, to) {
  // IDs are scattered and reach 2^53 - 1, so they index Maps, not arrays.
  const next = new Map([[to, null]]);
  for (const u of next.keys()) {
    for (const v of neighbours.get(u)) {
      if (!next.has(v)) next.set(v, u);
    }
  }
  const walk = [];
  for (let v = from; v !== null; v = next.get(v)) walk.push(v);
  return walk;
}

function schedule(walks) {
  const taken = new Set();
  return walks.map((walk) => {
    let round = 0;
    return walk.slice(1).map((v, hop) => {
      const slot = () => `${walk[hop]} ${v} ${round}`;
      do round += 1;
      while (taken.has(slot()));
      taken.add(slot());
      return round;
    });
  });
}

function route({ graph, tokens }) {
  const neighbours = new Map(graph.vertices.map((v) => [v, []]));
  for (const [u, v] of graph.edges) {
    neighbours.get(u).push(v);
    neighbours.get(v).push(u);
  }
  const walks = tokens.map(({ at, to }) => shortestPath(neighbours, at, to));
  return { walks, times: schedule(walks) };
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const problem = JSON.parse(line);
  const answer = problem.task === "route" ? route(problem) : { unsupported: true };
  console.log(JSON.stringify(answer));
});
