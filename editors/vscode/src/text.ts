// Keeps what comes from users' files from being read as VS Code's markup.

/** For a notification, in which a Markdown link can run a command. */
export const withoutLinks = (text: string): string => text.replaceAll("](", "] (");

/** For a list, in which `$(name)` is an icon. */
export const withoutIcons = (text: string): string => text.replaceAll("$(", "\\$(");

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
