import { expect, test } from "vitest";
import { proxyFromEnvironment } from "../../../src/kube/config/proxy.ts";

test.for([
  ["example.com", "example.com", "direct"],
  ["example.com", "api.example.com:6443", "direct"],
  ["example.com", "badexample.com", "proxied"],
  [".example.com", "api.example.com", "direct"],
  [".example.com", "example.com", "proxied"],
  ["*.example.com", "a.b.example.com", "direct"],
  ["*.example.com", "example.com", "proxied"],
  ["*example.com", "api.example.com", "proxied"],
  [" a , EXAMPLE.com ", "Example.COM", "direct"],
  ["a example.com", "example.com", "proxied"],
  ["example.com:443", "example.com", "direct"],
  ["example.com:443", "example.com:6443", "proxied"],
  ["example.com:", "example.com", "direct"],
  [":443", "example.com", "proxied"],
  ["https://example.com", "example.com", "proxied"],
  ["a,*", "example.com", "direct"],
  ["10.96.0.1/12", "10.111.0.1", "direct"],
  ["10.96.0.0/12", "10.112.0.1", "proxied"],
  ["10.0.0.0/8", "example.com", "proxied"],
  ["0.0.0.0/0", "[fd00::1]", "proxied"],
  ["0.1", "10.0.0.1", "proxied"],
  ["fd00::/8", "[fd00::1]:6443", "direct"],
  ["fd00:0::1", "[fd00::1]", "direct"],
  ["[fd00::1]:6443", "[fd00::1]:6443", "direct"],
  ["[fd00::1]:6443", "[fd00::1]", "proxied"],
  ["", "127.9.9.9", "direct"],
  ["", "[::1]", "direct"],
  ["", "[::ffff:127.0.0.1]", "direct"],
  ["", "app.localhost", "proxied"],
])("with NO_PROXY=%j, %s is %s", ([NO_PROXY, host, way]) => {
  const proxy = proxyFromEnvironment(new URL(`https://${host}`), { HTTPS_PROXY: "proxy:3128", NO_PROXY });
  expect(proxy?.url.href).toBe(way === "direct" ? undefined : "http://proxy:3128/");
});
