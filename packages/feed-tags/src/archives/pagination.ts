import type { Post } from "../blog.ts";
import { type Archive, type Location, locate } from "./archives.ts";

/** One page of an archive. */
export interface ArchivePage extends Location {
  archive: Archive;
  posts: Post[];
  /** Counted from 1. */
  number: number;
  pageCount: number;
  /** The URLs of the pages with newer and with older posts. */
  previous: string | undefined;
  next: string | undefined;
}

/** The first page stays at the archive's URL, and the others go below it: /tags/web/page/2/. */
export function paginate(archive: Archive, size = archive.posts.length): ArchivePage[] {
  const pageCount = Math.ceil(archive.posts.length / size);
  const locations = Array.from({ length: pageCount }, (_, index) =>
    index === 0 ? archive : locate(`/${archive.folder}/page/${index + 1}/`),
  );
  return locations.map(({ url, path, folder }, index) => ({
    url,
    path,
    folder,
    archive,
    posts: archive.posts.slice(index * size, (index + 1) * size),
    number: index + 1,
    pageCount,
    previous: locations[index - 1]?.url,
    next: locations[index + 1]?.url,
  }));
}

/** Such as "Tag: web", or "Tag: web, page 2". */
export function titleOf({ archive, number }: ArchivePage): string {
  return archive.titlePrefix + archive.name + (number > 1 ? `, page ${number}` : "");
}
