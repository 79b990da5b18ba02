import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { getLineInfo } from 'acorn';
import type { Node, Program } from 'estree';
import { globalUses, parse, scopesOfParsed, startOf, walk } from './ast.ts';
import { BuildError } from './errors.ts';
import type { Mapped } from './maps.ts';

interface Fault {
  what: string;
  offset: number;
}

/** Refuses a finished script that Espruino would misread, and names the line that the fault came from. */
export function checkDialect({ code, map }: Mapped): void {
  const [fault] = dialectFaults(code);
  if (!fault) return;
  const { source, line, column } = originalPositionFor(new TraceMap(map), getLineInfo(code, fault.offset));
  const place = source === null ? undefined : { file: source, line, column: column + 1 };
  throw new BuildError(`Once built, this has ${fault.what}, which Espruino cannot run.`, place);
}

/** The passes should leave nothing to find, but a new version of a tool can bring a construct back. */
export function dialectFaults(code: string): Fault[] {
  const unprintable = code.search(/[^ -~\n]/);
  if (unprintable >= 0) return [{ what: 'a character that is not printable ASCII', offset: unprintable }];
  let program: Program;
  try {
    program = parse(code, 'script', { ecmaVersion: 2015 });
  } catch (error) {
    return [{ what: 'syntax newer than ES2015', offset: (error as { pos: number }).pos }];
  }
  const faults = program.body.length === 1 ? [] : [{ what: 'not exactly one statement', offset: 0 }];
  walk(program, (node, parent) => {
    const what = faultOf(node, parent, code);
    if (what) faults.push({ what, offset: startOf(node) });
  });
  const keywords = globalUses(scopesOfParsed(program)).filter(({ name }) => name === 'of');
  return [...faults, ...keywords.map((node) => ({ what: 'a global named "of"', offset: startOf(node) }))];
}

function faultOf(node: Node, parent: Node | undefined, code: string): string | false {
  switch (node.type) {
    case 'LabeledStatement':
      return 'a label';
    case 'ArrayExpression':
      return node.elements.includes(null) && 'an array with a hole';
    case 'SwitchStatement':
      return node.cases.slice(0, -1).some(({ test }) => !test) && 'a case after default';
    case 'SequenceExpression':
      return parent?.type === 'MemberExpression' && code[startOf(node) - 1] === '[' && 'a comma in an index';
    case 'NewExpression':
      return node.callee.type === 'NewExpression' && code[startOf(node.callee) - 1] !== '(' && 'nested new';
    case 'VariableDeclaration':
      return node.kind !== 'var' && `"${node.kind}"`;
    case 'FunctionDeclaration':
    case 'FunctionExpression':
      return node.generator === true && 'a generator';
    case 'Property':
      if (node.computed) return 'a computed key';
      return node.kind !== 'init' && node.key.type !== 'Identifier' && 'a getter or setter with a quoted name';
    default:
      return /Pattern|Rest|Spread|Class|Template|ForOf|MetaProperty/.test(node.type) && `a ${node.type}`;
  }
}
