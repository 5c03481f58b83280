import { expect, it } from 'vitest';
import { proxyFor } from './settings.ts';

const S3 = 'https://lab.s3.example.org';
const PROXY = 'http://proxy.example.org:3128/';

it.each([
  [S3, {}, undefined],
  [S3, { HTTPS_PROXY: PROXY }, PROXY],
  [S3, { HTTPS_PROXY: 'proxy.example.org:3128' }, PROXY],
  [S3, { https_proxy: PROXY, HTTPS_PROXY: 'http://other' }, PROXY],
  [S3, { https_proxy: '', HTTPS_PROXY: PROXY }, PROXY],
  [S3, { HTTP_PROXY: PROXY, ALL_PROXY: PROXY }, undefined],
  ['http://minio:9000', { HTTP_PROXY: PROXY }, PROXY],
  ['http://minio:9000', { HTTPS_PROXY: PROXY }, undefined],
  ['http://127.0.0.1:9000', { HTTP_PROXY: PROXY }, undefined],
  ['http://localhost:9000', { HTTP_PROXY: 'not a URL' }, undefined],
  ['https://[::1]:9000', { HTTPS_PROXY: PROXY }, undefined],
])('reaches %s with %j through %s', (server, env, proxy) => {
  expect(proxyFor(new URL(server), env)?.href).toBe(proxy);
});

it.each([
  ['*', true],
  ['example.org', true],
  ['.example.org', true],
  ['*.example.org', true],
  ['other, LAB.s3.example.org', true],
  ['example.org:443', true],
  ['example.org:80', false],
  ['ample.org', false],
  [', ,', false],
])('goes direct when NO_PROXY is "%s": %s', (list, isDirect) => {
  for (const variable of ['NO_PROXY', 'no_proxy']) {
    expect(proxyFor(new URL(S3), { HTTPS_PROXY: PROXY, [variable]: list }) === undefined).toBe(isDirect);
  }
});

it.each(['not a URL', 'socks5://proxy', 'http://', 'http://user:100%@proxy'])(
  'refuses the proxy "%s"',
  (address) => {
    expect(() => proxyFor(new URL(S3), { https_proxy: address })).toThrow('https_proxy is not an http://');
  },
);
