// Paths here are absolute and normalised, so slicing does what node:path would, many times sooner.

export const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf("/"), 0)) || "/";
export const baseNameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const below = (folder: string, name: string): string =>
  folder.endsWith("/") ? folder + name : `${folder}/${name}`;
export const isWithin = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(below(folder, ""));
export const relativeTo = (folder: string, path: string): string => path.slice(below(folder, "").length);

/** The folder itself, and each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let at = folder; at !== "/" && at.includes("/"); folders.push(at)) at = folderOf(at);
  return folders;
}
