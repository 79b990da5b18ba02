import type { Argument, Command, Option } from 'commander';

/** Every command with its arguments and flags. Descriptions are left out: they may change. */
export function describeCommands(program: Command): string {
  const commands = program.commands.toSorted(
    (one, other) => Number(one.name() > other.name()) - Number(one.name() < other.name()),
  );
  const lines = commands.flatMap((command) => [
    [program.name(), command.name(), ...command.registeredArguments.map(describeArgument)].join(' '),
    ...command.options.map(describeOption).sort(),
  ]);
  return `# The command line\n\n${lines.join('\n')}\n`;
}

function describeArgument(argument: Argument): string {
  const name = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? `<${name}>` : `[${name}]`;
}

function describeOption({ flags, mandatory, envVar, argChoices }: Option): string {
  const notes = [mandatory && 'required', envVar && `or $${envVar}`, argChoices?.join('|')].filter(Boolean);
  return `  ${flags}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
}
