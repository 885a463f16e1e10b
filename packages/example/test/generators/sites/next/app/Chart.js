export default function C() {
  return <p>Lazy chart</p>;
}
