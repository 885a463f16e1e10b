import Link from "next/link";
import s from "../older.module.css";
export default function P() {
  return (
    <main className={s.m}>
      <h1>Older</h1>
      <Link href="/old/">Old</Link>
    </main>
  );
}
