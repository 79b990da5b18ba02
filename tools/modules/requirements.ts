import { tokenizer, tokTypes, type Token } from 'acorn';

/** The names that a module's text passes to `require`. */
export function requiredNames(text: string): string[] {
  try {
    return namesInTokens([...tokenizer(text, { ecmaVersion: 'latest' })]);
  } catch {
    // Espruino reads some text that JavaScript does not. This also finds names in comments, but misses none.
    return [...text.matchAll(/\brequire\s*\(\s*(["'`])([^"'`\n]+)\1\s*\)/g)].map((match) => match[2]);
  }
}

function namesInTokens(all: Token[]): string[] {
  const tokens = all.filter(({ type }) => type !== tokTypes.backQuote) as (Token & { value: string })[];
  return tokens.flatMap((token, index) => {
    if (token.type !== tokTypes.name || token.value !== 'require' || tokens[index - 1]?.type === tokTypes.dot)
      return [];
    const [open, name, close] = tokens.slice(index + 1, index + 4);
    const isCall = open?.type === tokTypes.parenL && close?.type === tokTypes.parenR;
    return isCall && [tokTypes.string, tokTypes.template].includes(name.type) ? [name.value] : [];
  });
}
