import { PublishCommand, SNSClient } from '@aws-sdk/client-sns';
import type { Notifier } from '@baler/store';
import { clientConfig } from '../network/transport.ts';

const CALL_TIMEOUT_MS = 10_000;
/** SNS's own limit. */
const MAX_SUBJECT_CHARS = 99;
/** Amazon Q Developer's limit is 8,000. */
const MAX_CHAT_CHARS = 7900;

/** Mail gets the text. Every other subscriber gets it in the form that Amazon Q Developer passes on to a chat channel. */
export function snsNotifier(TopicArn: string): Notifier {
  const client = new SNSClient(clientConfig({ region: TopicArn.split(':')[3] }));
  return async ({ subject, text }) => {
    // A chat reads Markdown and mentions, and a folder's name can hold either.
    const inert = text.replaceAll('`', "'").replaceAll('<', '‹').slice(0, MAX_CHAT_CHARS).toWellFormed();
    const cut = text.length > MAX_CHAT_CHARS ? '\n… "baler jobs --status failed" has the rest.' : '';
    const forChat = {
      version: '1.0',
      source: 'custom',
      content: { title: subject, description: `\`\`\`\n${inert}${cut}\n\`\`\`` },
    };
    const Message = JSON.stringify({ email: text, default: JSON.stringify(forChat) });
    const publish = new PublishCommand({
      TopicArn,
      Subject: subject.slice(0, MAX_SUBJECT_CHARS),
      Message,
      MessageStructure: 'json',
    });
    await client.send(publish, { abortSignal: AbortSignal.timeout(CALL_TIMEOUT_MS) });
  };
}
