import { OAuth2Server } from 'oauth2-mock-server';

/** An OpenID Connect provider on loopback. It signs in whoever `claims` describes, and notes each request for a token. */
export async function startProvider() {
  const server = new OAuth2Server();
  await server.issuer.keys.generate('RS256');
  await server.start(0, '127.0.0.1');
  server.issuer.url = `http://127.0.0.1:${server.address().port}`;
  const provider = { server, url: server.issuer.url, claims: {}, userInfo: {}, requests: [] };
  server.service.on('beforeTokenSigning', ({ payload }) => Object.assign(payload, provider.claims));
  server.service.on('beforeResponse', (_, { body, headers }) =>
    provider.requests.push({ ...body, authorization: headers.authorization }),
  );
  server.service.on('beforeUserinfo', ({ body }) =>
    Object.assign(body, { sub: provider.claims.sub }, provider.userInfo),
  );
  return provider;
}
