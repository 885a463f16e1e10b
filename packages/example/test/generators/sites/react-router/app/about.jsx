export const loader = () => [1, 2, 3];

export default function About({ loaderData }) {
  return (
    <ul>
      {loaderData.map((row) => (
        <li key={row}>Row {row}</li>
      ))}
    </ul>
  );
}
