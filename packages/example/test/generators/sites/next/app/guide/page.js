import Counter from "../Counter";
export default function P() {
  return (
    <main>
      <h1>Guide</h1>
      <ul>
        <li>One</li>
        <li>Two</li>
      </ul>
      <p>{"Text   with\n  runs"}</p>
      <Counter />
    </main>
  );
}
