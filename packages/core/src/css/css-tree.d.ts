// css-tree ships no types, and @types/css-tree covers only its main entry, which takes far longer to load.
declare module "css-tree/tokenizer" {
  export function tokenize(source: string, onToken: (type: number, start: number, end: number) => void): void;
}
