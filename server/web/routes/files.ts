import type { FastifyReply, FastifyRequest } from 'fastify';
import { digest } from '../../files/digest.js';
import { onceEach } from '../../model/once.js';
import { assetsFolder, assetsOf } from '../../pages/assets.js';
import { imageFiles, imageType } from '../../pages/images.js';
import type { Site } from '../../pages/site.js';
import { FILE_POLICY } from '../plugins/security.js';

type File = { type: string; content(): string | Buffer | undefined };

/** The assets, and the images and attachments that texts name. No other file is ever served. */
const filesOf = onceEach((site: Site) => {
  const { project, addresses } = site;
  const files = new Map<string, File>();
  for (const path of [...imageFiles(project, true), ...project.attachments.values()]) {
    const type = imageType(path) ?? 'application/octet-stream';
    files.set(decodeURIComponent(addresses.file(path)), { type, content: () => project.readBytes(path) });
  }
  for (const [name, asset] of assetsOf(site)) files.set(decodeURIComponent(assetsFolder(site)) + name, asset);
  return files;
});

export function sendFile(site: Site, path: string, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const file = filesOf(site).get(path);
  const content = file?.content();
  if (!file || content === undefined) {
    reply.callNotFound();
    return reply;
  }
  const etag = `"${digest(content)}"`;
  reply.headers({ etag, 'content-security-policy': FILE_POLICY });
  return request.headers['if-none-match'] === etag ? reply.code(304).send() : reply.type(file.type).send(content);
}
