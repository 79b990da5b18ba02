/** Each prints 1, and adds about one level to the tree for each repeat. */
export const nestings: Record<string, (depth: number) => string> = {
  brackets: (depth) => `print(${'('.repeat(depth)}1${')'.repeat(depth)});`,
  arrays: (depth) => `print(${'['.repeat(depth)}1${']'.repeat(depth)}.length);`,
  blocks: (depth) => `${'{'.repeat(depth)}print(1);${'}'.repeat(depth)}`,
  sums: (depth) => `print(1${' + 0'.repeat(depth)});`,
  signs: (depth) => `print(${'+ '.repeat(depth)}1);`,
  members: (depth) => `print("a"${'[0]'.repeat(depth)}.length);`,
  // Each gets a block when its types are stripped.
  conditions: (depth) => `${'if (print)\n'.repeat(Math.ceil(depth / 2))}print(1);`,
  alternatives: (depth) => `${'if (!print) { print(0, 0); }\nelse '.repeat(depth)}print(1);`,
  arrows: (depth) => `print((${'a => '.repeat(depth)}0) && 1);`,
  templates: (depth) => `print(${'`${'.repeat(depth)}1${'}`'.repeat(depth)});`,
};
