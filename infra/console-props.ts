export interface OpenIdConnectProps {
  /** As in `https://login.example.org`. Register `<ConsoleUrl>/auth/callback` there as the redirect URI. */
  readonly issuer: string;
  readonly clientId: string;
  /** The whole ARN of a Secrets Manager secret whose text is the client's secret. Leave it out for a public client. */
  readonly clientSecretArn?: string;
  /** Its members may find, view and download packages. Whoever is in neither group is turned away. */
  readonly viewerGroup: string;
  /**
   * The claim that lists a person's groups.
   *
   * @default "groups"
   */
  readonly groupsClaim?: string;
}

export interface HostedConsoleProps {
  /** `"cognito"` makes a user pool with sign-up off, in which every user is a viewer. */
  readonly signIn: 'cognito' | OpenIdConnectProps;
  /**
   * Its members also see jobs and settings, and can change them.
   *
   * @default "baler-admins"
   */
  readonly adminGroup?: string;
  /**
   * A packaged file is shown or downloaded only if it lies under one of these, each like `s3://bucket/results/`.
   *
   * @default none, so only names and metadata are shown
   */
  readonly servedPrefixes?: readonly string[];
}
