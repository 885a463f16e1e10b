import Image from "next/image";
import leaf from "./leaf.png";
import Counter from "./Counter";
export default function P() {
  return (
    <main>
      <h1>Home</h1>
      <Counter />
      <Image src={leaf} alt="leaf" priority />
      <img src="/logo.svg" alt="" />
      <p>
        Two spaces, <b>bold</b> <i>and</i> more
      </p>
    </main>
  );
}
