import { Link, Links, Outlet, Scripts, ScrollRestoration } from "react-router";
import "./main.css";

export const links = () => [{ rel: "icon", href: "/logo.svg" }];

export default function Root() {
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <title>Balcony</title>
        <Links />
      </head>
      <body>
        <nav>
          <Link to="/">Home</Link> <Link to="/about">About</Link>
        </nav>
        <Outlet />
        <ScrollRestoration />
        <Scripts />
      </body>
    </html>
  );
}
