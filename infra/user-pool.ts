import { CALLBACK_PATH, type Hosting } from '@baler/console/hosting';
import { Aws, Fn, RemovalPolicy, Validations } from 'aws-cdk-lib';
import {
  AccountRecovery,
  CfnManagedLoginBranding,
  ManagedLoginVersion,
  OAuthScope,
  UserPool,
} from 'aws-cdk-lib/aws-cognito';
import { Construct } from 'constructs';

const LEAST_PASSWORD_CHARS = 12;

/** For a lab with no issuer of its own. Only an AWS administrator can add a person. */
export class ConsoleUsers extends Construct {
  readonly poolId: string;
  readonly signIn: Pick<Hosting, 'issuer' | 'client_id' | 'groups_claim'>;

  constructor(scope: Construct, id: string, origin: string, adminGroup: string) {
    super(scope, id);
    const pool = new UserPool(this, 'Pool', {
      selfSignUpEnabled: false,
      signInAliases: { email: true },
      signInCaseSensitive: false,
      // Changes are recorded under this address, so nobody may swap theirs for another's.
      keepOriginal: { email: true },
      accountRecovery: AccountRecovery.EMAIL_ONLY,
      passwordPolicy: {
        minLength: LEAST_PASSWORD_CHARS,
        requireDigits: true,
        requireLowercase: true,
        requireUppercase: true,
        requireSymbols: true,
      },
      removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
    });
    pool.addGroup('Admins', {
      groupName: adminGroup,
      description: "Can see and change all that Baler's console shows",
    });
    // A domain's name must be the only one in its region, and the stack's id ends in a UUID.
    const domain = pool.addDomain('Domain', {
      cognitoDomain: { domainPrefix: `baler-${Fn.select(2, Fn.split('/', Aws.STACK_ID))}` },
      managedLoginVersion: ManagedLoginVersion.NEWER_MANAGED_LOGIN,
    });
    const client = pool.addClient('Client', {
      preventUserExistenceErrors: true,
      authFlows: { userSrp: true },
      oAuth: {
        flows: { authorizationCodeGrant: true },
        scopes: [OAuthScope.OPENID, OAuthScope.EMAIL, OAuthScope.PROFILE],
        callbackUrls: [origin + CALLBACK_PATH],
      },
    });
    // A client has no sign-in pages until it is given a style.
    const style = {
      userPoolId: pool.userPoolId,
      clientId: client.userPoolClientId,
      useCognitoProvidedValues: true,
    };
    new CfnManagedLoginBranding(this, 'Branding', style).node.addDependency(domain);
    Validations.of(pool).acknowledge(
      {
        id: 'AwsSolutions-COG2',
        reason: 'A lab that needs a second factor can bring its own issuer.',
      },
      { id: 'AwsSolutions-COG8', reason: "Threat protection needs Cognito's dearest plan." },
    );
    this.poolId = pool.userPoolId;
    this.signIn = {
      issuer: pool.userPoolProviderUrl,
      client_id: client.userPoolClientId,
      groups_claim: 'cognito:groups',
    };
  }
}
