import type { AssignmentExpression, Expression, MemberExpression, Node, Program, Statement } from 'estree';
import { contains, expression, freshName, isFunction, mapChildren, propertyName, statement, walk } from '../ast.ts';

/**
 * In `o.key = f()`, Espruino looks the key up before the call. If `f` adds that key, the object ends up with it twice,
 * and if `f` deletes it, the value is lost. So where that could happen, the value is worked out first.
 */
export function mendStores(program: Program): void {
  const writes = countWrites(program);
  const visit = (node: Node, variables: string[]): Node => {
    const own = isFunction(node) || node.type === 'Program' ? [] : variables;
    mapChildren(node, (child) => visit(child, own));
    if (own !== variables && own.length > 0) declareIn(node, own);
    return node.type === 'AssignmentExpression' && isAtRisk(node, writes) ? storeLast(node, writes, own) : node;
  };
  visit(program, []);
}

/** How many places write each variable, as `name`, and each property, as `.name`. */
function countWrites(program: Program): Map<string, number> {
  const writes = new Map<string, number>();
  walk(program, (node) => {
    const name = writtenName(node);
    if (name) writes.set(name, (writes.get(name) ?? 0) + 1);
  });
  return writes;
}

function writtenName(node: Node): string | undefined {
  const isDelete = node.type === 'UnaryExpression' && node.operator === 'delete';
  const target =
    node.type === 'AssignmentExpression' ? node.left : (node.type === 'UpdateExpression' || isDelete) && node.argument;
  if (!target) return undefined;
  if (target.type === 'MemberExpression') return `.${propertyName(target) ?? ''}`;
  return target.type === 'Identifier' ? target.name : undefined;
}

function isAtRisk(store: AssignmentExpression, writes: Map<string, number>): boolean {
  const { operator, left, right } = store;
  if (operator !== '=' || left.type !== 'MemberExpression') return false;
  const name = writtenName(store)!;
  if (!left.computed && writes.get(name) === 1) return false;
  // Chains such as `a[b[i] = x] = y` are common in hot code, and reach different objects.
  return contains(right, (node) => runsProgramCode(node) || (!left.computed && writtenName(node) === name));
}

function runsProgramCode(node: Node): boolean {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return false;
  const owner = node.callee.type === 'MemberExpression' ? node.callee.object : node.callee;
  return !(
    owner.type === 'Identifier' && /^(Math|Date|getTime|set(Timeout|Interval|Watch)|\w+\dArray)$/.test(owner.name)
  );
}

function storeLast(store: AssignmentExpression, writes: Map<string, number>, variables: string[]): Expression {
  const steps: Expression[] = [];
  const save = (value: Node): Expression => {
    const isSteady = value.type === 'Identifier' ? !writes.has(value.name) : /^(Literal|This)/.test(value.type);
    if (isSteady) return value as Expression;
    const name = freshName();
    variables.push(name);
    steps.push(expression`${name} = ${value}`);
    return expression`${name}`;
  };
  const target = store.left as MemberExpression;
  target.object = save(target.object);
  if (target.computed) target.property = save(target.property);
  store.right = save(store.right);
  return { type: 'SequenceExpression', expressions: [...steps, store] };
}

function declareIn(owner: Node, variables: string[]): void {
  const body = (isFunction(owner) ? (owner.body as Node as Program) : (owner as Program)).body as Statement[];
  const afterDirectives = body.findIndex((item) => !('directive' in item));
  body.splice(afterDirectives, 0, statement`var ${variables.join()};`);
}
