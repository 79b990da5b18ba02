import { parse } from 'acorn';
import type { Node, Program } from 'estree';
import { endOf, scopesOf, startOf, walk } from './ast.ts';

/**
 * What is wrong with a finished script, as Espruino would read it. The passes should leave nothing to find, but a
 * new version of a tool can bring a construct back.
 */
export function dialectFaults(code: string): string[] {
  const faults: string[] = [];
  if (/[^ -~]/.test(code)) faults.push('a character that is not printable ASCII');
  let program: Program;
  try {
    program = parse(code, { ecmaVersion: 2015, ranges: true }) as unknown as Program;
  } catch (error) {
    const { pos } = error as { pos: number };
    return [...faults, `syntax newer than ES2015, at ${code.slice(pos, pos + 60)}`];
  }
  if (program.body.length !== 1) faults.push('not exactly one statement');
  walk(program, (node, parent) => {
    const fault = faultOf(node, parent, code);
    if (fault) faults.push(`${fault}, at ${code.slice(startOf(node), Math.min(endOf(node), startOf(node) + 60))}`);
  });
  const globals = new Set(scopesOf(program).globalScope!.through.map(({ identifier }) => identifier.name));
  return [...faults, ...(globals.has('of') ? ['a global named "of"'] : [])];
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
