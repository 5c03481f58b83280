import { LOCAL_ORIGIN } from '@baler/service';

export const { account: ACCOUNT, region: REGION } = LOCAL_ORIGIN;
