import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { projectRoot } from '../files.js';

function membersOf(node) {
  if (ts.isInterfaceDeclaration(node)) return node.members;
  return ts.isObjectLiteralExpression(node) ? node.properties : ts.forEachChild(node, membersOf);
}

/** The members of an interface, or of the first object in a constant, with their doc comments. */
export function commentedMembers(path, name) {
  const source = ts.createSourceFile(path, readFileSync(projectRoot + path, 'utf8'), ts.ScriptTarget.Latest, true);
  const find = (node) =>
    (ts.isInterfaceDeclaration(node) || ts.isVariableDeclaration(node)) && node.name.getText() === name
      ? node
      : ts.forEachChild(node, find);
  const declaration = find(source);
  if (!declaration) throw new Error(`${path} does not declare ${name}.`);
  return membersOf(declaration)
    .filter((member) => member.name)
    .map((member) => ({
      name: member.name.getText(),
      type: member.type?.getText().replace(/\s+/g, ' '),
      comment: ts.getTextOfJSDocComment(member.jsDoc?.at(-1).comment),
    }));
}
