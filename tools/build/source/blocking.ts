// Finds the forgotten `await`: a call that waits, in one of Tickwork's APIs, and whose promise is not used as one.
import type { Variable } from 'eslint-scope';
import type { Node, SimpleCallExpression } from 'estree';
import { findDiscarded, mentionsOf, propertyName, walk } from '../ast.ts';
import type { PlacedFinding } from './findings.ts';
import type { Source } from './load.ts';
import { globalName, textOf } from './names.ts';

/** The exports that wait. A pattern matches the arguments of a call that cannot block, and so needs no `await`. */
export const blockingCalls = new Map<string, RegExp | undefined>([
  ['sleep', undefined],
  ['withTimeout', undefined],
  ['join', undefined],
  ['waitForEdge', undefined],
  ['k_sleep', undefined],
  ['k_msleep', undefined],
  ['k_usleep', undefined],
  ['k_timer_status_sync', undefined],
  ['k_sem_take', /\bK_NO_WAIT$/],
  ['task_sleep', undefined],
  ['task_sem_take', /(\bTICKS_NONE|, 0)$/],
  ['rtems_task_wake_after', undefined],
  ['rtems_event_receive', /\bRTEMS_(NO_WAIT|PENDING_EVENTS)\b/],
  // Only a task that suspends itself waits.
  ['rtems_task_suspend', /^(?!0$|.*\b(RTEMS_SELF|rtems_task_self)\b)/],
  ['BX_TimerSleep', undefined],
  ['BX_EventWait', undefined],
  ['BZ_EventWait', undefined],
]);

const TICKER_NEXT = 'next';

export function findDroppedWaits(source: Source): PlacedFinding[] {
  const exportNamedBy = exportFinder(source);
  const discarded = findDiscarded(source.program);
  const findings: PlacedFinding[] = [];
  walk(source.program, (node, parent) => {
    if (node.type !== 'CallExpression' || !(discarded.has(node) || isUsedAsPlainValue(node, parent!))) return;
    const name = exportNamedBy(node.callee);
    if (!name || !canBlock(name, node, source)) return;
    const reason = `${name}() returns a promise, and nothing here waits for it. Put "await" before it, or "void" if that is meant.`;
    findings.push({ kind: 'doubtful', reason, place: source.placeOf(node) });
  });
  return findings;
}

function canBlock(name: string, call: SimpleCallExpression, source: Source): boolean {
  const values = call.arguments.map(({ range }) => source.code.slice(...range!)).join(', ');
  return name === TICKER_NEXT || (blockingCalls.has(name) && !blockingCalls.get(name)?.test(values));
}

/** As in `if (k_sem_take(semaphore, K_FOREVER) === 0)`, straight from C. */
function isUsedAsPlainValue(node: Node, parent: Node): boolean {
  if (parent.type === 'BinaryExpression') return parent.operator !== 'instanceof';
  if (parent.type === 'UnaryExpression') return parent.operator === '!';
  return parent.type === 'SwitchStatement' || ('test' in parent && parent.test === node);
}

/** Returns a function that gives the export of Tickwork that an expression names, through any alias or namespace. */
function exportFinder(source: Source): (node: Node) => string | undefined {
  const variables = new Map<Node, Variable>();
  for (const variable of source.scopes.scopes.flatMap((scope) => scope.variables)) {
    for (const mention of mentionsOf(variable)) variables.set(mention, variable);
  }
  const isTickwork = (specifier: Node | undefined): boolean => /^tickwork(\/|$)/.test(textOf(specifier) ?? '');
  const isRequire = (node?: Node | null): boolean =>
    node?.type === 'CallExpression' && globalName(node.callee, source) === 'require' && isTickwork(node.arguments[0]);
  const valueOf = (node: Node): Node | undefined => {
    const definition = variables.get(node)?.defs[0];
    if (definition?.type === 'ImportBinding') return isTickwork(definition.parent.source) ? definition.node : undefined;
    return definition?.type === 'Variable' && definition.node.id === definition.name
      ? (definition.node.init ?? undefined)
      : undefined;
  };
  const exportNamedBy = (node: Node): string | undefined => {
    const value = valueOf(node.type === 'MemberExpression' ? node.object : node);
    if (node.type !== 'MemberExpression') {
      return value?.type === 'ImportSpecifier' && value.imported.type === 'Identifier'
        ? value.imported.name
        : undefined;
    }
    if (value?.type === 'ImportNamespaceSpecifier' || isRequire(value) || isRequire(node.object))
      return propertyName(node);
    const mayBeTicker = propertyName(node) === TICKER_NEXT && value?.type === 'CallExpression' && value.callee !== node;
    return mayBeTicker && isTicker(value.callee) ? TICKER_NEXT : undefined;
  };
  const isTicker = (callee: Node): boolean =>
    (callee.type !== 'MemberExpression' || propertyName(callee) === 'ticker') && exportNamedBy(callee) === 'ticker';
  return exportNamedBy;
}
