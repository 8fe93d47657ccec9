import type { ts } from "ts-morph";
import type { Patch } from "../contract.js";
import { isCallSignatureDeclaration, isFunctionDeclaration, isTemplateLiteralTypeNode, SyntaxKind } from "../nodes.js";
import { decide, type Flow, keeping, type Walk } from "./flow.js";
import { conventionFor } from "./veto.js";

/** What a bundler turns into a reference: pictures, sounds, videos and fonts. */
export const ASSET_EXTENSIONS =
  "png jpg jpeg gif webp avif bmp ico svg mp3 wav m4a aac ogg mp4 mov webm ttf otf woff woff2".split(" ");
const ASSET_PATH = `\`\${string}.\${"${ASSET_EXTENSIONS.join('" | "')}"}\``;

/**
 * (id: string): any  ->  (id: `${string}.${"png" | …}`): any; (id: string): unknown
 *
 * A bundler turns `require("./logo.png")` into a reference that code only hands on, as in `<Image source={logo} />`.
 * Returns whether the signature is of this kind.
 */
export function overloadRequire(walk: Walk, signature: ts.SignatureDeclaration, flow: Flow): boolean {
  const { type, parameters } = signature;
  const path = parameters[0]?.type;
  if (type?.kind !== SyntaxKind.AnyKeyword || flow.keep || !path) return false;
  if (!isCallSignatureDeclaration(signature) && !isFunctionDeclaration(signature)) return false;
  if (conventionFor(signature, "result", { ...walk, profile: "recommended" })?.id !== "require") return false;

  const isOverload = isTemplateLiteralTypeNode(path);
  if (!isOverload && path.kind !== SyntaxKind.StringKeyword) return false;
  const start = signature.getStart();
  const head = signature.getSourceFile().text.slice(start, path.getStart()).replace(/\s+/g, " ");
  const patch: Patch = [start, type.end, `${head}${ASSET_PATH}): any; `, [start, type.getStart()], "unknown"];
  decide(walk, type, isOverload ? keeping(flow, "handle") : flow, patch);
  return true;
}
