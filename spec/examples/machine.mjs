// A token machine in floating point, written from machine.md and protocol.md. It answers levels
// 1 to 3, pure and mixed, with boxes. It needs Node.js 18 or later, and no package:
//
//     zxgoi conform -- node spec/examples/machine.mjs

import { createInterface } from "node:readline";

// Complex numbers are pairs [re, im].

const ONE = [1, 0];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const conjugate = ([a, b]) => [a, -b];
const modulus = ([a, b]) => Math.hypot(a, b);

function turn(phase = "0") {
  const [top, bottom = 1] = phase.split("/").map(Number);
  return [Math.cos((Math.PI * top) / bottom), Math.sin((Math.PI * top) / bottom)];
}

// A token is [edge, "down" or "up", ...bits]. A state maps the key of a term to [factor, tokens].

const keyOf = (tokens) => tokens.map((token) => JSON.stringify(token)).sort().join();

function add(state, factor, tokens) {
  const key = keyOf(tokens);
  const [before] = state.get(key) ?? [[0, 0]];
  const sum = [before[0] + factor[0], before[1] + factor[1]];
  if (modulus(sum) > 2 ** -46 * modulus(factor)) state.set(key, [sum, tokens]);
  else state.delete(key);
  return state;
}

const stateOf = (terms) => terms.reduce((state, term) => add(state, ...term), new Map());

// Diagrams

const edgesOf = (diagram) => [...diagram.inputs, ...diagram.generators.flatMap((g) => g.out)];

function freshNames(diagram) {
  const taken = new Set(edgesOf(diagram));
  return (wanted) => {
    let name = wanted;
    for (let k = 1; taken.has(name); k++) name = `${wanted}'${k > 1 ? k : ""}`;
    taken.add(name);
    return name;
  };
}

function withoutRed(diagram) {
  const fresh = freshNames(diagram);
  const h = (above, below) => ({ kind: "H", in: [above], out: [below] });
  const generators = diagram.generators.flatMap((g) => {
    if (g.kind !== "X") return [g];
    const inputs = g.in.map((edge) => fresh(`${edge}.in`));
    const outputs = g.out.map((edge) => fresh(`${edge}.out`));
    return [
      ...g.in.map((edge, k) => h(edge, inputs[k])),
      { ...g, kind: "Z", in: inputs, out: outputs },
      ...g.out.map((edge, k) => h(outputs[k], edge)),
    ];
  });
  return { ...diagram, generators };
}

const allBits = (count) =>
  count ? allBits(count - 1).flatMap((bits) => [[...bits, 0], [...bits, 1]]) : [[]];

class Machine {
  constructor(diagram, numbers) {
    this.generators = diagram.generators;
    this.number = (text) => (text === undefined ? [0, 0] : numbers[text]);
    this.ahead = { down: new Map(), up: new Map() };
    diagram.generators.forEach((g, index) => {
      for (const edge of g.in) this.ahead.down.set(edge, index);
      for (const edge of g.out) this.ahead.up.set(edge, index);
    });
  }

  facing([edge, direction]) {
    return this.ahead[direction].get(edge);
  }

  // The rows of the pure table: for the bit x on leg k, each factor with the bits on all legs.
  pureRule(g, k, x) {
    const legs = g.in.length + g.out.length;
    switch (g.kind) {
      case "H":
        return [0, 1].map((y) => [[(x && y ? -1 : 1) * Math.SQRT1_2, 0], k ? [y, x] : [x, y]]);
      case "box":
        return allBits(legs)
          .filter((u) => u[k] === x)
          .map((u) => [this.number(g.entries[u.join("")] ?? g.default), u]);
      default: // a cup or a cap is a Z of phase 0
        return [[x ? turn(g.phase) : ONE, Array(legs).fill(x)]];
    }
  }

  // But for the ground, a mixed rule is the pure one on the ket and its conjugate on the bra.
  diffuse(token) {
    const [edge, direction, x, y] = token;
    const g = this.generators[this.facing(token)];
    if (g.kind === "ground") return x === y ? [[ONE, []]] : [];
    const k = direction === "down" ? g.in.indexOf(edge) : g.in.length + g.out.indexOf(edge);
    const away = [...g.in.map((e) => [e, "up"]), ...g.out.map((e) => [e, "down"])];
    const leaving = (...halves) =>
      away.map((place, j) => [...place, ...halves.map((u) => u[j])]).filter((_, j) => j !== k);
    return this.pureRule(g, k, x).flatMap(([ket, u]) =>
      y === undefined
        ? [[ket, leaving(u)]]
        : this.pureRule(g, k, y).map(([bra, v]) => [times(ket, conjugate(bra)), leaving(u, v)]),
    );
  }

  // What a term becomes when one of its tokens is diffused and its collisions are done.
  fire([factor, tokens], token) {
    const at = tokens.findIndex((other) => keyOf([other]) === keyOf([token]));
    const rest = tokens.filter((_, index) => index !== at);
    return this.diffuse(token).flatMap(([c, added]) => collide([times(factor, c), [...rest, ...added]]));
  }

  // A step does the collisions in the other terms too.
  step(state, key, token) {
    const others = [...state].filter(([other]) => other !== key).flatMap(([, term]) => collide(term));
    return stateOf([...others, ...this.fire(state.get(key), token)]);
  }

  // The strategy `sweep`: the oldest term, and in it the token that faces the earliest generator.
  normalForm(state) {
    const next = ([, tokens]) =>
      tokens.filter((t) => this.facing(t) !== undefined).sort((s, t) => this.facing(s) - this.facing(t))[0];
    const first = [...state].find(([, term]) => next(term));
    if (!first) return state;
    state = this.step(state, first[0], next(first[1]));
    // No other term has a collision now. The loop also visits the terms that it adds.
    for (const [key, term] of state) {
      const token = next(term);
      if (!token) continue;
      state.delete(key);
      for (const made of this.fire(term, token)) add(state, ...made);
    }
    return state;
  }
}

function collide([factor, tokens]) {
  const left = [];
  for (const token of tokens) {
    const at = left.findIndex((other) => other[0] === token[0] && other[1] !== token[1]);
    if (at < 0) left.push(token);
    else if (`${left.splice(at, 1)[0].slice(2)}` !== `${token.slice(2)}`) return [];
  }
  return [[factor, left]];
}

// From runs to maps

// The first edge of each component.
function startWires(diagram) {
  const reached = new Set();
  const reach = (edge) => {
    if (reached.has(edge)) return false;
    reached.add(edge);
    for (const legs of diagram.generators.map((g) => [...g.in, ...g.out])) {
      if (legs.includes(edge)) legs.forEach(reach);
    }
    return true;
  };
  return edgesOf(diagram).filter(reach);
}

function mapOf(diagram, mixed, numbers) {
  // Each start wire is cut: its upper half keeps the name, and its lower half gets a new one.
  const fresh = freshNames(diagram);
  const lower = new Map(startWires(diagram).map((edge) => [edge, fresh(edge)]));
  const below = (edge) => lower.get(edge) ?? edge;
  const generators = diagram.generators.map((g) => ({ ...g, in: g.in.map(below) }));
  const machine = new Machine({ generators }, numbers);

  let scalar = diagram.scalar === undefined ? ONE : numbers[diagram.scalar];
  for (const g of generators.filter((g) => !g.in.length && !g.out.length)) {
    const [re, im] = turn(g.phase);
    scalar = times(scalar, g.kind === "box" ? machine.number(g.entries[""] ?? g.default) : [1 + re, im]);
  }
  let terms = [[mixed ? times(scalar, conjugate(scalar)) : scalar, []]];
  for (const [upper, half] of lower) {
    const start = allBits(mixed ? 2 : 1).map((x) => [ONE, [[upper, "up", ...x], [half, "down", ...x]]]);
    const end = [...machine.normalForm(stateOf(start)).values()];
    terms = terms.flatMap(([c, s]) => end.map(([d, t]) => [times(c, d), [...s, ...t]]));
  }

  return terms.map(([[re, im], tokens]) => {
    const basis = (edges, direction) => {
      const found = edges.map((edge) => tokens.find((t) => t[0] === edge && t[1] === direction));
      return (mixed ? [2, 3] : [2]).map((at) => found.map((token) => token[at]).join("")).join("|");
    };
    return { out: basis(diagram.outputs.map(below), "down"), in: basis(diagram.inputs, "up"), re, im };
  });
}

// The protocol

function answer(request) {
  if (request.op === "hello") {
    const capabilities = ["mixed", "boxes"];
    return { protocol: 1, name: "machine.mjs", version: "1", levels: [1, 2, 3], capabilities };
  }
  if (!["map", "step", "normal-form"].includes(request.op)) return { unsupported: request.op };
  const diagram = withoutRed(request.diagram);
  if (request.op === "map") return { entries: mapOf(diagram, request.mixed, request.numbers) };

  const machine = new Machine(diagram, request.numbers);
  const start = stateOf(request.state.map(({ tokens, re, im }) => [[re, im], tokens]));
  const end =
    request.op === "step"
      ? machine.step(start, keyOf(request.term), request.token)
      : machine.normalForm(start);
  return { state: [...end.values()].map(([[re, im], tokens]) => ({ tokens, re, im })) };
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  try {
    console.log(JSON.stringify({ id: request.id, ...answer(request) }));
  } catch (error) {
    console.log(JSON.stringify({ id: request.id, error: String(error) }));
  }
}
