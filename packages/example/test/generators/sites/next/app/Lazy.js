"use client";
import dynamic from "next/dynamic";
const C = dynamic(() => import("./Chart"));
export default function L() {
  return <C />;
}
