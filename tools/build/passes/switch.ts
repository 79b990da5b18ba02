import type { Expression, Program, Statement, SwitchCase, SwitchStatement } from 'estree';
import { block, expression, freshName, hasEffects, rewrite, statement } from '../ast.ts';

/**
 * Espruino wants `default` last, evaluates every `case` even after a match, and reads the tested variable again for
 * each. A switch that could tell works out the number of its clause first, and switches on that.
 */
export function mendSwitches(program: Program): void {
  rewrite(program, (node) => {
    if (node.type === 'SwitchCase') enclose(node);
    return node.type === 'SwitchStatement' && !isSimple(node) ? numberClauses(node) : undefined;
  });
}

/** Espruino skips a block by counting braces, but parses bare statements, and a do-while among them cancels a break. */
function enclose(clause: SwitchCase): void {
  const isBrief =
    clause.consequent.length <= 2 && clause.consequent.every(({ type }) => /^(Expression|Break|Return)/.test(type));
  if (!isBrief) clause.consequent = [block(clause.consequent)];
}

function isSimple({ cases }: SwitchStatement): boolean {
  return cases.every(({ test }, index) => (test ? !hasEffects(test) : index === cases.length - 1));
}

function numberClauses(node: SwitchStatement): Statement {
  const tested = freshName();
  const declaration = statement`var ${tested} = ${node.discriminant};`;
  node.discriminant = node.cases.reduceRight<Expression>(
    (otherwise, { test }, index) => (test ? expression`${tested} === ${test} ? ${index} : ${otherwise}` : otherwise),
    expression`${node.cases.findIndex(({ test }) => !test)}`,
  );
  node.cases.forEach((clause, index) => (clause.test = expression`${index}`));
  return statement`${declaration}; ${node};`;
}
