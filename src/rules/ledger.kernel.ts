/**
 * The ledger of the county rule: which parts meet which pieces. A cell is what one part holds of one piece.
 *
 * A piece with several cells is split, and links their parts. The rule forbids a ring of such links. This is the one
 * place that finds rings, for whole plans and for single moves, in kernels and outside them.
 *
 * A ledger is one array, so that any space can hold one. After the header come a union-find forest of the parts, the
 * first cell of each piece, the split pieces in the order in which they were split, and then the cells.
 * A cell is known by its place in the array, and 0 stands for none.
 */
import type { Int, Ints } from '../wasm/types.js';

/** The header: where three of those stretches start, and then counters. */
const FIRST_CELLS = 0;
const SPLIT_PIECES = 1;
const UNUSED_CELLS = 2;
const SPLIT_COUNT = 3;
const RETURNED_CELL = 4;
/** 1 if a link has gone since the forest was made, which a union-find cannot follow. */
const IS_STALE = 5;
const FOREST = 6;

/** The entries of a cell. The cells of a piece are a list, oldest first, and so are those that were returned. */
const CELL_PART = 0;
const CELL_NODES = 1;
const NEXT_CELL = 2;
const CELL_LENGTH = 3;

export function ledgerLength(k: Int, pieceCount: Int, mostCells: Int): Int {
  return FOREST + k + 2 * pieceCount + CELL_LENGTH * mostCells;
}

export function clearLedger(ledger: Ints, k: Int, pieceCount: Int): void {
  ledger[FIRST_CELLS] = FOREST + k;
  ledger[SPLIT_PIECES] = FOREST + k + pieceCount;
  ledger[UNUSED_CELLS] = FOREST + k + 2 * pieceCount;
  ledger[SPLIT_COUNT] = 0;
  ledger[RETURNED_CELL] = 0;
  ledger[IS_STALE] = 1;
  for (let piece = 0; piece < pieceCount; piece++) ledger[FOREST + k + piece] = 0;
}

/** The place that points at a part's cell in a piece. It holds 0 if there is none. */
function pointerToCell(ledger: Ints, piece: Int, part: Int): Int {
  let pointer = ledger[FIRST_CELLS] + piece;
  while (ledger[pointer] !== 0 && ledger[ledger[pointer] + CELL_PART] !== part)
    pointer = ledger[pointer] + NEXT_CELL;
  return pointer;
}

export function hasCell(ledger: Ints, piece: Int, part: Int): boolean {
  return ledger[pointerToCell(ledger, piece, part)] !== 0;
}

export function isSplit(ledger: Ints, piece: Int): boolean {
  const first = ledger[ledger[FIRST_CELLS] + piece];
  return first !== 0 && ledger[first + NEXT_CELL] !== 0;
}

/** Adds so many nodes to a part's cell in a piece, or takes them out if the number is negative. */
export function countInCell(ledger: Ints, piece: Int, part: Int, nodes: Int): void {
  const pointer = pointerToCell(ledger, piece, part);
  if (ledger[pointer] === 0) openCell(ledger, piece, part, pointer);
  ledger[ledger[pointer] + CELL_NODES] += nodes;
  if (ledger[ledger[pointer] + CELL_NODES] === 0) closeCell(ledger, piece, pointer);
}

function openCell(ledger: Ints, piece: Int, part: Int, pointer: Int): void {
  const first = ledger[ledger[FIRST_CELLS] + piece];
  if (first !== 0 && !isSplit(ledger, piece)) {
    ledger[ledger[SPLIT_PIECES] + ledger[SPLIT_COUNT]] = piece;
    ledger[SPLIT_COUNT] += 1;
  }
  if (first !== 0 && ledger[IS_STALE] === 0) joinParts(ledger, ledger[first + CELL_PART], part);
  let cell = ledger[RETURNED_CELL];
  if (cell !== 0) ledger[RETURNED_CELL] = ledger[cell + NEXT_CELL];
  else {
    cell = ledger[UNUSED_CELLS];
    ledger[UNUSED_CELLS] += CELL_LENGTH;
  }
  ledger[cell + CELL_PART] = part;
  ledger[cell + CELL_NODES] = 0;
  ledger[cell + NEXT_CELL] = 0;
  ledger[pointer] = cell;
}

function closeCell(ledger: Ints, piece: Int, pointer: Int): void {
  const wasSplit = isSplit(ledger, piece);
  const cell = ledger[pointer];
  ledger[pointer] = ledger[cell + NEXT_CELL];
  ledger[cell + NEXT_CELL] = ledger[RETURNED_CELL];
  ledger[RETURNED_CELL] = cell;
  if (wasSplit) ledger[IS_STALE] = 1;
  if (!wasSplit || isSplit(ledger, piece)) return;
  let place = ledger[SPLIT_PIECES];
  while (ledger[place] !== piece) place++;
  ledger[SPLIT_COUNT] -= 1;
  for (const end = ledger[SPLIT_PIECES] + ledger[SPLIT_COUNT]; place < end; place++)
    ledger[place] = ledger[place + 1];
}

function rootOfPart(ledger: Ints, part: Int): Int {
  let root = part;
  while (ledger[FOREST + root] !== root) {
    ledger[FOREST + root] = ledger[FOREST + ledger[FOREST + root]];
    root = ledger[FOREST + root];
  }
  return root;
}

/** Links two parts, and tells whether they were apart. */
function joinParts(ledger: Ints, one: Int, other: Int): boolean {
  const oneRoot = rootOfPart(ledger, one);
  const otherRoot = rootOfPart(ledger, other);
  ledger[FOREST + otherRoot] = oneRoot;
  return oneRoot !== otherRoot;
}

/** Makes the forest anew. Returns how many cells it took, or if there is a ring, minus the number up to the first. */
export function findRing(ledger: Ints): Int {
  for (let part = 0; FOREST + part < ledger[FIRST_CELLS]; part++) ledger[FOREST + part] = part;
  ledger[IS_STALE] = 0;
  let cells = 0;
  let ringAt = 0;
  for (let place = 0; place < ledger[SPLIT_COUNT]; place++) {
    const first = ledger[ledger[FIRST_CELLS] + ledger[ledger[SPLIT_PIECES] + place]];
    cells++;
    for (let cell = ledger[first + NEXT_CELL]; cell !== 0; cell = ledger[cell + NEXT_CELL]) {
      cells++;
      if (!joinParts(ledger, ledger[first + CELL_PART], ledger[cell + CELL_PART]) && ringAt === 0)
        ringAt = cells;
    }
  }
  return ringAt > 0 ? -ringAt : cells;
}

/** A part's family: a number that is equal for parts that split pieces link, directly or through other parts. */
export function familyOf(ledger: Ints, part: Int): Int {
  if (ledger[IS_STALE] === 1) findRing(ledger);
  return rootOfPart(ledger, part);
}

/** Whether the rule lets a part open a cell in a piece: it has none there, and no links lead from it to the piece. */
export function mayEnter(ledger: Ints, piece: Int, part: Int): boolean {
  const first = ledger[ledger[FIRST_CELLS] + piece];
  return first === 0 || familyOf(ledger, part) !== familyOf(ledger, ledger[first + CELL_PART]);
}

/** Opens a cell if the rule lets it, and tells whether it did. */
export function admitCell(ledger: Ints, piece: Int, part: Int): boolean {
  if (!mayEnter(ledger, piece, part)) return false;
  countInCell(ledger, piece, part, 1);
  return true;
}
