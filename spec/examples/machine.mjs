// A token machine in floating point, written from machine.md and protocol.md. It answers all
// five levels, pure and mixed, with boxes. It needs Node.js 18 or later, and no package:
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
const opposite = ([edge, direction]) => [edge, direction === "down" ? "up" : "down"];

// Diagrams

const edgesOf = (diagram) => [...diagram.inputs, ...diagram.generators.flatMap((g) => g.out)];
const waysOut = (g) => [...g.in.map((e) => [e, "up"]), ...g.out.map((e) => [e, "down"])];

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
const listedBits = (box) => Object.keys(box.entries).map((index) => [...index].map(Number));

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

  // The oriented edges that leave the generator ahead.
  onward(oriented) {
    const index = this.facing(oriented);
    return index === undefined ? [] : waysOut(this.generators[index]);
  }

  // The rows of the pure table: for the bit x on leg k, each factor with the bits on all legs.
  pureRule(g, k, x) {
    const legs = g.in.length + g.out.length;
    switch (g.kind) {
      case "H":
        return [0, 1].map((y) => [[(x && y ? -1 : 1) * Math.SQRT1_2, 0], k ? [y, x] : [x, y]]);
      case "box": // with the default 0, only the listed entries count, however many legs there are
        return (modulus(this.number(g.default)) > 0 ? allBits(legs) : listedBits(g))
          .filter((u) => u[k] === x)
          .map((u) => [this.number(g.entries[u.join("")] ?? g.default), u])
          .filter(([factor]) => modulus(factor) > 0);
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
    const leaving = (...halves) =>
      waysOut(g).map((place, j) => [...place, ...halves.map((u) => u[j])]).filter((_, j) => j !== k);
    const kets = this.pureRule(g, k, x);
    if (y === undefined) return kets.map(([ket, u]) => [ket, leaving(u)]);
    const bras = this.pureRule(g, k, y);
    return kets.flatMap(([ket, u]) => bras.map(([bra, v]) => [times(ket, conjugate(bra)), leaving(u, v)]));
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
  const [machine, reached] = [new Machine(diagram), new Set()];
  return edgesOf(diagram).filter((start) => {
    if (reached.has(start)) return false;
    const part = new Set([start]); // the loop also visits the edges that it adds
    for (const edge of part) {
      reached.add(edge);
      for (const way of ["down", "up"]) machine.onward([edge, way]).forEach(([leg]) => part.add(leg));
    }
    return true;
  });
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

// Paths and polarity

const polarityOn = ([edge, direction], tokens) =>
  tokens.reduce((sum, token) => sum + (token[0] !== edge ? 0 : token[1] === direction ? 1 : -1), 0);

// By the definitions: every path is walked.
function verdict(machine, edges, terms) {
  const found = { "well-formed": true, "cycle-balanced": true, "collision-free": true };
  for (const tokens of terms) {
    const flow = new Map(tokens.map(([edge]) => [edge, polarityOn([edge, "down"], tokens)]));
    const [used, passed] = [new Set(), new Set()];
    const walk = (start, [edge, direction], before) => {
      const polarity = before + (flow.get(edge) ?? 0) * (direction === "down" ? 1 : -1);
      const node = machine.facing([edge, direction]);
      if (Math.abs(polarity) > 1) found["well-formed"] = false;
      if (node === undefined || passed.has(node)) return;
      if (node === start && polarity !== 0) found["cycle-balanced"] = false;
      used.add(edge), passed.add(node);
      for (const next of machine.onward([edge, direction])) if (!used.has(next[0])) walk(start, next, polarity);
      used.delete(edge), passed.delete(node);
    };
    for (const first of edges.flatMap((edge) => [[edge, "down"], [edge, "up"]])) {
      walk(machine.facing(opposite(first)), first, 0);
    }
    const rising = new Set(tokens.filter((token) => token[1] === "up").map(([edge]) => edge));
    if (tokens.some(([edge, way]) => way === "down" && rising.has(edge))) found["collision-free"] = false;
  }
  return found;
}

// What must be refused

class Refusal extends Error {}

function need(holds, what) {
  if (!holds) throw new Refusal(`expected ${what}`);
}

const listOf = (list, fits) => Array.isArray(list) && list.every(fits);
const distinct = (list) => new Set(list).size === list.length;
const isName = (name) => typeof name === "string" && name !== "";
const isObject = (value) => value instanceof Object && !Array.isArray(value);
const hasOnly = (object, keys) => isObject(object) && Object.keys(object).every((key) => keys.includes(key));
const isLabel = (text) => text === undefined || typeof text === "string";
const ARITY = { H: "1,1", cup: "2,0", cap: "0,2", ground: "1,0" };
const MEMBERS = { Z: ["phase"], X: ["phase"], box: ["entries", "default"], H: [], cup: [], cap: [], ground: [] };

function checkDiagram(diagram, numbers = {}) {
  const isNumber = (text) => text === undefined || Object.hasOwn(numbers, text);
  const members = ["zxgoi", "description", "inputs", "outputs", "generators", "scalar", "booleans"];
  need(hasOnly(diagram, members) && diagram.zxgoi === 1, "a diagram of version 1");
  need(listOf(diagram.inputs, isName) && listOf(diagram.outputs, isName), "lists of inputs and outputs");
  need(isNumber(diagram.scalar), "a number as the scalar");
  need(isLabel(diagram.description), "text as the description");
  need(diagram.booleans === undefined || listOf(diagram.booleans, isLabel), "a list of Boolean variables");
  need(listOf(diagram.generators, (g) => Object.hasOwn(MEMBERS, g?.kind)), "generators of known kinds");
  for (const g of diagram.generators) {
    need(hasOnly(g, ["kind", "in", "out", "name", "position", ...MEMBERS[g.kind]]), `the members of ${g.kind}`);
    need(listOf(g.in, isName) && listOf(g.out, isName), "lists of legs");
    need([undefined, `${g.in.length},${g.out.length}`].includes(ARITY[g.kind]), `the legs of ${g.kind}`);
    need(g.phase === undefined || (isName(g.phase) && /^\d+(\/[1-9]\d*)?$/.test(g.phase)), "a phase p/q");
    need(isLabel(g.name), "text as a name");
    need(g.position === undefined || (listOf(g.position, Number.isFinite) && g.position.length === 2), "a point");
    need(g.entries === undefined || isObject(g.entries), "a table of entries");
    for (const [index, value] of Object.entries(g.entries ?? {})) {
      need(/^[01]*$/.test(index) && index.length === g.in.length + g.out.length, "a bit for each leg");
      need(isNumber(value), "numbers in a box");
    }
    need(isNumber(g.default), "a number as the default");
  }
  const tops = edgesOf(diagram);
  const bottoms = [...diagram.outputs, ...diagram.generators.flatMap((g) => g.in)];
  need(distinct(tops) && distinct(bottoms), "no edge with two top ends or two bottom ends");
  need([tops.length, bottoms.length].every((n) => n === new Set([...tops, ...bottoms]).size), "no dangling edge");
}

function checkPath(machine, path) {
  const passed = path.slice(0, -1).map((oriented) => machine.facing(oriented));
  need(passed.every((node, k) => node !== undefined && node === machine.facing(opposite(path[k + 1]))), "no gap");
  need(distinct(path.map(([edge]) => edge)) && distinct(passed), "no edge and no generator twice");
}

// The protocol

function answer(request) {
  const { op, mixed, numbers, term, token, path } = request;
  if (op === "hello") {
    const capabilities = ["mixed", "boxes"];
    return { protocol: 1, name: "machine.mjs", version: "2", levels: [1, 2, 3, 4, 5], capabilities };
  }
  if (!["map", "step", "normal-form", "verdict", "polarity"].includes(op)) return { unsupported: op };
  checkDiagram(request.diagram, numbers);
  const diagram = withoutRed(request.diagram);
  if (op === "map") return { entries: mapOf(diagram, mixed, numbers) };

  const [machine, edges] = [new Machine(diagram, numbers), new Set(edgesOf(diagram))];
  const isOriented = (list) => Array.isArray(list) && edges.has(list[0]) && ["down", "up"].includes(list[1]);
  const isToken = (t) => isOriented(t) && t.length === (mixed ? 4 : 3) && t.slice(2).every((x) => x === 0 || x === 1);
  if (op === "polarity") {
    need(listOf(term, isToken) && listOf(path, isOriented), "a term and a path");
    checkPath(machine, path);
    return { polarity: path.reduce((sum, oriented) => sum + polarityOn(oriented, term), 0) };
  }

  const isSummand = (s) => listOf(s?.tokens, isToken) && Number.isFinite(s.re) && Number.isFinite(s.im);
  need(listOf(request.state, isSummand), "a state");
  const start = stateOf(request.state.map(({ tokens, re, im }) => [[re, im], tokens]));
  if (op === "verdict") return verdict(machine, [...edges], [...start.values()].map(([, tokens]) => tokens));
  if (op === "step") {
    need(listOf(term, isToken) && start.has(keyOf(term)), "a term of the state");
    need(isToken(token) && term.some((other) => keyOf([other]) === keyOf([token])), "a token of the term");
    need(machine.facing(token) !== undefined, "a token that faces a generator");
  }
  const end = op === "step" ? machine.step(start, keyOf(term), token) : machine.normalForm(start);
  return { state: [...end.values()].map(([[re, im], tokens]) => ({ tokens, re, im })) };
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  try {
    console.log(JSON.stringify({ id: request.id, ...answer(request) }));
  } catch (error) {
    console.log(JSON.stringify({ id: request.id, [error instanceof Refusal ? "refused" : "error"]: error.message }));
  }
}
