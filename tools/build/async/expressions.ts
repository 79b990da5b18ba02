import type {
  AssignmentExpression,
  AwaitExpression,
  CallExpression,
  ConditionalExpression,
  Expression,
  LogicalExpression,
  MemberExpression,
  Node,
  Property,
} from 'estree';
import { contains, expression, isFunction, propertyName, statement } from '../ast.ts';
import { BuildError } from '../errors.ts';
import { identifier, received, setNext } from './steps.ts';
import { goTo, type Context, type Writer } from './writer.ts';

export function awaits(node: Node | null | undefined): boolean {
  return Boolean(node) && contains(node!, ({ type }) => type === 'AwaitExpression');
}

/** Cuts expressions at each `await`, and keeps their order of evaluation. */
export class ExpressionSplitter {
  readonly #writer: Writer;
  readonly #context: Context;

  constructor(writer: Writer, context: Context) {
    this.#writer = writer;
    this.#context = context;
  }

  /** Writes the steps of an expression. What is left has no `await`, and must be evaluated in the current step. */
  split(node: Expression): Expression {
    if (!awaits(node)) return node;
    switch (node.type) {
      case 'AwaitExpression':
        return this.#await(node);
      case 'SequenceExpression':
        node.expressions.slice(0, -1).forEach((item) => this.discard(item));
        return asValue(this.split(node.expressions.at(-1)!));
      case 'LogicalExpression':
        return this.#logical(node);
      case 'ConditionalExpression':
        return this.#conditional(node);
      case 'AssignmentExpression':
        return this.#assignment(node);
      case 'CallExpression':
        return this.#call(node);
      case 'NewExpression': {
        const [callee, ...values] = this.#inOrder([node.callee, ...node.arguments]);
        return { ...node, callee, arguments: values };
      }
      case 'MemberExpression': {
        const [object, property] = this.#inOrder([node.object, node.property]);
        return { ...node, object, property };
      }
      case 'BinaryExpression': {
        const [left, right] = this.#inOrder([node.left, node.right]);
        return { ...node, left, right };
      }
      case 'UnaryExpression':
      case 'UpdateExpression':
        return { ...node, argument: this.split(node.argument) };
      case 'ArrayExpression':
        return { ...node, elements: this.#inOrder(node.elements) };
      case 'TemplateLiteral':
        return { ...node, expressions: this.#inOrder(node.expressions) };
      case 'ObjectExpression': {
        const properties = node.properties as Property[];
        const values = this.#inOrder(properties.map(({ value }) => value));
        return { ...node, properties: properties.map((item, index) => ({ ...item, value: values[index] })) };
      }
      default:
        throw new BuildError(`The build cannot lower an await inside a ${node.type}.`);
    }
  }

  /** Writes an expression whose value nothing reads. */
  discard(node: Expression): void {
    const rest = this.split(node);
    if (rest === node || rest.type !== 'Identifier') this.#writer.write(statement`${rest};`);
  }

  /** Evaluates an expression now, and gives one that has the same value after any `await`. */
  save(node: Expression): Expression {
    const value = this.split(node);
    if (this.#isSteady(value)) return value;
    const name = this.#writer.newVariable();
    this.#writer.write(statement`${name} = ${value};`);
    return identifier(name);
  }

  #isSteady(node: Node): boolean {
    if (node.type === 'Identifier') return node.name !== received && !this.#writer.assigned.has(node.name);
    return (node.type === 'Literal' && !('regex' in node)) || isFunction(node);
  }

  /** Splits operands from left to right. A hole in an array stays one. */
  #inOrder(operands: (Node | null)[]): Expression[] {
    const last = operands.findLastIndex(awaits);
    return (operands as Expression[]).map((item, index) => item && (index < last ? this.save(item) : this.split(item)));
  }

  #await({ argument }: AwaitExpression): Expression {
    const value = this.split(argument);
    const next = this.#writer.newStep(this.#context);
    this.#writer.end([setNext(next), statement`return ${value};`], next);
    return identifier(received);
  }

  #logical(node: LogicalExpression): Expression {
    const left = this.split(node.left);
    if (!awaits(node.right)) return { ...node, left };
    const [result, after] = [this.#writer.newVariable(), this.#writer.newStep(this.#context)];
    const isDecided = { '&&': `!${result}`, '||': result, '??': `${result} != null` }[node.operator];
    this.#writer.write(statement`${result} = ${left};`, statement`if (${isDecided}) ${goTo(after, this.#context)}`);
    this.#assign(result, node.right);
    this.#writer.enter(after, this.#context);
    return identifier(result);
  }

  #conditional(node: ConditionalExpression): Expression {
    const test = this.split(node.test);
    if (!awaits(node.consequent) && !awaits(node.alternate)) return { ...node, test };
    const result = this.#writer.newVariable();
    const [otherwise, after] = [this.#writer.newStep(this.#context), this.#writer.newStep(this.#context)];
    this.#writer.write(statement`if (!${test}) ${goTo(otherwise, this.#context)}`);
    this.#assign(result, node.consequent);
    this.#writer.end(goTo(after, this.#context), otherwise);
    this.#assign(result, node.alternate);
    this.#writer.enter(after, this.#context);
    return identifier(result);
  }

  #assign(name: string, value: Expression): void {
    const rest = this.split(value);
    this.#writer.write(statement`${name} = ${rest};`);
  }

  #assignment(node: AssignmentExpression): Expression {
    const target = node.left as Expression;
    if (!awaits(node.right)) return { ...node, left: this.split(target) as MemberExpression };
    const left = (target.type === 'MemberExpression' ? this.#saveParts(target) : target) as MemberExpression;
    if (node.operator === '=') return { ...node, left, right: this.split(node.right) };
    const before = this.save(structuredClone(left));
    const right = expression`${before} ${node.operator.slice(0, -1)} ${this.split(node.right)}`;
    return { ...node, operator: '=', left, right };
  }

  #saveParts(member: MemberExpression): MemberExpression {
    const object = this.save(member.object as Expression);
    return {
      ...member,
      object,
      property: member.computed ? this.save(member.property as Expression) : member.property,
    };
  }

  #call(node: CallExpression): Expression {
    if (node.callee.type !== 'MemberExpression' || !node.arguments.some(awaits)) {
      const [callee, ...values] = this.#inOrder([node.callee, ...node.arguments]);
      return { ...node, callee, arguments: values };
    }
    const callee = this.#saveParts(node.callee);
    const isSteady = callee.object === node.callee.object && !callee.computed;
    if (isSteady && !this.#writer.assigned.has(`.${propertyName(callee)}`)) {
      return { ...node, callee, arguments: this.#inOrder(node.arguments) };
    }
    const method = this.save(structuredClone(callee));
    const values = [callee.object as Expression, ...this.#inOrder(node.arguments)];
    return { ...node, callee: expression`${method}.call`, arguments: values };
  }
}

/** `(a, b.c)()` calls a function, where `b.c()` would call a method. */
function asValue(node: Expression): Expression {
  return node.type === 'MemberExpression' ? expression`0, ${node}` : node;
}
