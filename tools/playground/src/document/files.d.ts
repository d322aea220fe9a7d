// The bundler turns an imported program into its text.

declare module "*.fgj" {
  const text: string;
  export default text;
}

declare module "*.java" {
  const text: string;
  export default text;
}
