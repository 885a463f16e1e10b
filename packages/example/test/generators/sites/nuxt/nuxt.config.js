export default {
  telemetry: false,
  devtools: { enabled: false },
  compatibilityDate: "2025-07-01",
  css: ["~/main.css"],
  app: { head: { title: "Balcony", link: [{ rel: "icon", href: "/logo.svg" }] } },
};
