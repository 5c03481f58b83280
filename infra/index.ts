export { Baler } from './baler.ts';
export type { HostedConsoleProps, OpenIdConnectProps } from './console-props.ts';
export type {
  BalerBucket,
  BalerProps,
  CrateSourceProps,
  CustomRuleProps,
  FanOutProps,
  RecipeProps,
  SourceProps,
} from './props.ts';
export { type TemplateProps, type TemplateReport, writeTemplate } from './template/write-template.ts';
export type { BreakerProps, WatchProps } from './watch-props.ts';
