/** Tells people something. The subject is one line of ASCII, and the text is plain. */
export type Notifier = (notice: { readonly subject: string; readonly text: string }) => Promise<void>;
