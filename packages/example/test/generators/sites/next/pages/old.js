import Link from "next/link";
import s from "../old.module.css";
export default function P() {
  return (
    <main className={s.m}>
      <h1>Old</h1>
      <Link href="/older/">Older</Link>
    </main>
  );
}
