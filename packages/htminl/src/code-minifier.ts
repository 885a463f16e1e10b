import { UsageError } from "@tools/core/diagnostics";
import { attributeValue, findAttribute } from "@tools/core/html/attributes";
import type { PageView } from "@tools/core/html/page";
import { rawTextEnd } from "@tools/core/html/raw-text";
import type { StartTag } from "@tools/core/html/token-types";
import type { Message, transformSync } from "esbuild";
import { Cache } from "./cache.ts";
import type { MinifyOptions } from "./options.ts";

type Language = "css" | "js" | "json";
type Minified = { code: string; fault?: undefined } | { code?: undefined; fault: string };

const JAVASCRIPT_TYPE = /^(?:|module|(?:text|application)\/(?:java|ecma)script)$/;
const JSON_TYPE = /^(?:importmap|speculationrules|application\/(?:[\w.-]+\+)?json)$/;

function languageOf(source: string, tag: StartTag): Language | undefined {
  const type = (attributeValue(source, tag, "type") ?? "").trim().toLowerCase();
  if (findAttribute(tag, "integrity") || findAttribute(tag, "src")) return undefined;
  // AMP's validator asks for the exact text of `amp-boilerplate`, `amp4email-boilerplate` and `amp-runtime`.
  if (tag.attributes.some(({ name }) => /^amp\w*-(?:boilerplate|runtime)$/.test(name))) return undefined;
  if (tag.name === "style") return type === "" || type === "text/css" ? "css" : undefined;
  if (tag.name !== "script") return undefined;
  return JAVASCRIPT_TYPE.test(type) ? "js" : JSON_TYPE.test(type) ? "json" : undefined;
}

/** Removes only whitespace: writing the parsed value out again would round large numbers and undo `<\/script>`. */
function minifyJson(json: string): Minified {
  try {
    JSON.parse(json);
  } catch {
    return { fault: "it is not valid JSON" };
  }
  let inString = false;
  const code = json.replace(/\\.|"|[ \t\n\r]+/g, (found) => {
    if (found === '"') inString = !inString;
    return inString || found === '"' ? found : "";
  });
  return { code };
}

/** Minifies the contents of `style` and `script`, with esbuild. */
export class CodeMinifier {
  readonly #transform: typeof transformSync;
  readonly #options: MinifyOptions;
  readonly #remembered = new Cache<Minified>();

  static async load(options: MinifyOptions): Promise<CodeMinifier> {
    const esbuild = await import("esbuild").catch(() => {
      throw new UsageError(
        "--css and --js need esbuild, which is not installed",
        "Run: npm install --save-dev esbuild",
      );
    });
    return new CodeMinifier(esbuild.transformSync, options);
  }

  private constructor(transform: typeof transformSync, options: MinifyOptions) {
    this.#transform = transform;
    this.#options = options;
  }

  /** Shorter contents for the element, in the page's encoding; or why it cannot be read; or undefined to leave it. */
  minify(page: PageView, tag: StartTag, written: string): Minified | undefined {
    const language = languageOf(page.text, tag);
    if (language === undefined || !(language === "css" ? this.#options.css : this.#options.js)) return undefined;
    if (language === "json") return written.trim() === "" ? undefined : this.#checked(minifyJson(written), tag);
    const isUtf8 = page.declared && page.encoding === "utf-8";
    const text = page.decode(written);
    // What other bytes mean is certain only in valid UTF-8 that the page declares.
    if (isUtf8 ? text.includes("\ufffd") : /\P{ASCII}/u.test(text)) return undefined;
    const { code, fault } = this.#remembered.get(`${language} ${isUtf8} ${text}`, () =>
      this.#run(text, language, isUtf8),
    );
    if (code === undefined) return { fault };
    return isUtf8 || !/\P{ASCII}/u.test(code)
      ? this.#checked({ code: Buffer.from(code).toString("latin1") }, tag)
      : undefined;
  }

  /** The element must still end where it did. */
  #checked(minified: Minified, { name }: StartTag): Minified | undefined {
    const { code } = minified;
    return code === undefined || rawTextEnd(`${code}</${name}>`, 0, name) === code.length ? minified : undefined;
  }

  #run(text: string, loader: "css" | "js", isUtf8: boolean): Minified {
    try {
      const { code, warnings } = this.#transform(text, {
        loader,
        minify: true,
        legalComments: "inline",
        charset: isUtf8 ? "utf8" : "ascii",
      });
      // CSS has no fatal errors, and esbuild recovers from them in its own way.
      const syntaxError = warnings.find(({ id }) => id === "css-syntax-error");
      return syntaxError ? { fault: syntaxError.text } : { code: code.replace(/\n$/, "") };
    } catch (error) {
      const [first] = (error as { errors?: Message[] }).errors ?? [];
      if (first === undefined) throw error;
      return { fault: first.text };
    }
  }
}
