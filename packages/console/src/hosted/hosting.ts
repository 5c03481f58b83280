import * as z from 'zod';

/** What the construct tells the console's Lambda, as JSON in `BALER_CONSOLE`. */
export const hosting = z.object({
  origin: z.url(),
  issuer: z.url(),
  client_id: z.string(),
  /** A public client has none. */
  client_secret_arn: z.string().optional(),
  session_secret_arn: z.string(),
  groups_claim: z.string(),
  /** With none, everyone whom the issuer knows is a viewer. */
  viewer_group: z.string().optional(),
  admin_group: z.string(),
  served_prefixes: z.array(z.string()),
});

export type Hosting = z.infer<typeof hosting>;

export const CALLBACK_PATH = '/auth/callback';
