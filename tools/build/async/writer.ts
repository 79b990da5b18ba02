import type { BreakStatement, ContinueStatement, Expression, ReturnStatement, Statement } from 'estree';
import { freshName, statement } from '../ast.ts';
import { arrangeSteps } from './arrange.ts';
import { identifier, jump, setTrap, type Step } from './steps.ts';

export type Exit = BreakStatement | ContinueStatement | ReturnStatement;

/** What surrounds a piece of an async function. */
export interface Context {
  readonly trap: Step | undefined;
  readonly loops: number;
  /** The code for a `break`, `continue` or `return` that stands in the context `from`. */
  leave(exit: Exit, from: Context): Statement[];
}

/** The code that goes from a context to a step. */
export function goTo(step: Step, from: Context): Statement[] {
  return [...(step.trap === from.trap ? [] : [setTrap(step.trap)]), jump(identifier(step.name))];
}

/** Collects the steps and the variables of one function scope. */
export class Writer {
  /** The names of the variables and properties that something in the program assigns. */
  readonly assigned: Set<string>;
  readonly #steps: Step[] = [];
  readonly #variables: string[] = [];
  #current: Step;

  constructor(context: Context, assigned: Set<string>) {
    this.assigned = assigned;
    this.#current = this.newStep(context);
  }

  newStep({ trap, loops }: Context): Step {
    const step = { name: freshName(), trap, loops, body: [] };
    this.#steps.push(step);
    return step;
  }

  newVariable(): string {
    const name = freshName();
    this.#variables.push(name);
    return name;
  }

  write(...statements: Statement[]): void {
    this.#current.body.push(...statements);
  }

  /** Writes code that leaves the current step, and goes on writing in `next`. */
  end(last: Statement[], next: Step): void {
    this.write(...last);
    this.#current = next;
  }

  /** Lets the current step run on into another. */
  enter(step: Step, from: Context): void {
    this.end(goTo(step, from), step);
  }

  /** Declarations of all that was written, and the first step as an expression. */
  finish(): { declarations: Statement[]; first: Expression } {
    const { functions, first } = arrangeSteps(this.#steps);
    const variables = this.#variables.length > 0 ? [statement`var ${this.#variables.join()};`] : [];
    return { declarations: [...variables, ...functions], first };
  }
}
