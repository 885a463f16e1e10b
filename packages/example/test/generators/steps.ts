import { expect } from "vitest";
import { type Capture, type Difference, launchChromium, openTab, type Tab } from "../../../core/testing/browser.ts";

/** One thing that a visitor does. */
export interface Step {
  name: string;
  act(tab: Tab): Promise<unknown>;
  /** A selector for what must be visible afterwards, so that the step fails on a page whose scripts are dead. */
  shows: string;
  /** Whether the page must be in a dark theme. A theme switch can set its class and still fail to load its styles. */
  isDark?: boolean;
  /** Kinds of difference that are no harm at this step. */
  allows?: Difference["kind"][];
}

const visible = (tab: Tab, selector: string) => tab.page.locator(selector).filter({ visible: true });

/** Loads a path of the site, as from the address bar. */
export function open(path: string, shows: string): Step {
  return { name: `open /${path}`, act: (tab) => tab.goto(path), shows };
}

export function click(target: string, shows: string): Step {
  return { name: `click ${target}`, act: (tab) => visible(tab, target).first().click(), shows };
}

/** Sends a click to a button that the page's styles hide. */
export function clickHidden(target: string, shows: string): Step {
  return { name: `click ${target}`, act: (tab) => tab.page.locator(target).dispatchEvent("click"), shows };
}

export function type(field: string, text: string, shows: string): Step {
  return { name: `type into ${field}`, act: (tab) => visible(tab, field).pressSequentially(text), shows };
}

/** Checks the result of a step, once the page has settled. */
async function expectResult(tab: Tab, step: Step): Promise<void> {
  expect(await visible(tab, step.shows).count(), `${step.name} shows ${step.shows}`).toBeGreaterThan(0);
  if (!step.isDark) return;
  const color = await tab.page.evaluate<string>("getComputedStyle(document.body).color");
  const channels = (color.match(/\d+/g) ?? ["0"]).slice(0, 3).map(Number);
  expect(Math.min(...channels), `${step.name} gives light text, not ${color}`).toBeGreaterThan(160);
}

/** Takes the steps on a site, and captures the page after each. */
export async function visit(folder: string, steps: Step[]): Promise<Capture[]> {
  const browser = await launchChromium();
  try {
    const tab = await openTab(browser, { folder });
    try {
      const captures: Capture[] = [];
      for (const step of steps) {
        await step.act(tab);
        captures.push(await tab.capture());
        await expectResult(tab, step);
      }
      return captures;
    } finally {
      await tab.close();
    }
  } finally {
    await browser.close();
  }
}
