/**
 * A function takes about seven blocks of RAM even though its code stays in flash. One of Tickwork's whose comment has
 * the tag `@seldom` is therefore made only for the length of each call, by a shelf: a function that holds the text of
 * several. Espruino reads through the whole shelf each time, which adds about 2 ms to the call on an RP2040.
 */
import type { Variable } from 'eslint-scope';
import type { Expression, FunctionDeclaration, Node, Program, Statement } from 'estree';
import type MagicString from 'magic-string';
import {
  contains,
  endOf,
  expression,
  freshName,
  isCallee,
  mentionsOf,
  parentsIn,
  rewrite,
  scopesOf,
  sizeOf,
  startOf,
  statement,
  topVariables,
} from '../ast.ts';
import type { Source } from '../source/load.ts';

const TAG = '@seldom';
/** Carries the tag through Rollup and SWC, as a directive, and then through terser, at the start of a name. */
const MARK = '$tickworkSeldom';
/** In nodes of the tree. That is about 1,000 characters. */
const SHELF_SIZE = 400;

/** Turns the tags of one file into directives. */
export function keepTags({ code, program }: Source, edits: MagicString): void {
  program.body.forEach((item, index) => {
    const declaration = item.type === 'ExportNamedDeclaration' ? item.declaration : item;
    const comments = code.slice(index && endOf(program.body[index - 1]), startOf(item));
    if (declaration?.type === 'FunctionDeclaration' && comments.includes(TAG))
      edits.appendLeft(startOf(declaration.body) + 1, `"${MARK}";`);
  });
}

/** Turns the directives into names, which do not keep a function from being inlined. */
export function nameTagged(program: Program): void {
  topVariables(scopesOf(program)).forEach((variable, index) => {
    const body = declarationOf(variable)?.body.body;
    if (!body?.[0] || !('directive' in body[0]) || body[0].directive !== MARK) return;
    body.shift();
    for (const mention of mentionsOf(variable)) mention.name = MARK + index;
  });
}

export function isTagged(name: string): boolean {
  return name.startsWith(MARK);
}

/** Moves to shelves the tagged functions that are left, and are only ever called. */
export function shelve(program: Program): void {
  const variables = topVariables(scopesOf(program));
  const parents = parentsIn(program);
  const movable = variables.filter(
    (variable) =>
      isTagged(variable.name) &&
      declarationOf(variable) &&
      !contains(declarationOf(variable)!.body, ({ type }) => type === 'ThisExpression') &&
      variable.references.every(({ identifier }) => isCallee(identifier as Node, parents.get(identifier as Node))),
  );
  const uses = new Map<Node, Expression>();
  const groups = fillShelves(movable);
  const shelves = groups.map((shelf) => {
    const name = freshName();
    // As a method, so that it has a name. See parts.ts for what Espruino does with a function that has none.
    shelf.forEach(({ references }, place) =>
      references.forEach(({ identifier }) => uses.set(identifier as Node, expression`${name}(${place}).f`)),
    );
    return shelfOf(name, shelf.map(declarationOf) as FunctionDeclaration[]);
  });
  const moved = new Set<Node | undefined>(groups.flat().map(declarationOf));
  program.body = [...shelves, ...program.body.filter((item) => !moved.has(item))];
  rewrite(program, (node) => uses.get(node));
}

function declarationOf({ defs }: Variable): FunctionDeclaration | undefined {
  return defs.length === 1 && defs[0].type === 'FunctionName' ? (defs[0].node as FunctionDeclaration) : undefined;
}

/** A shelf with one function would save nothing. */
function fillShelves(functions: Variable[]): Variable[][] {
  const shelves: { room: number; functions: Variable[] }[] = [];
  for (const variable of functions) {
    const size = sizeOf(declarationOf(variable)!);
    let shelf = shelves.find(({ room }) => room >= size);
    if (!shelf) shelves.push((shelf = { room: SHELF_SIZE, functions: [] }));
    shelf.room -= size;
    shelf.functions.push(variable);
  }
  return shelves.map((shelf) => shelf.functions).filter((shelf) => shelf.length > 1);
}

function shelfOf(name: string, declarations: FunctionDeclaration[]): Statement {
  const place = freshName();
  const choices = declarations.map((item): Expression => ({ ...item, type: 'FunctionExpression', id: null }));
  const cases = choices.map((choice, index) => statement`if (${place} == ${index}) return { f: ${choice} };`);
  return statement`function ${name}(${place}) { ${cases} }`;
}
