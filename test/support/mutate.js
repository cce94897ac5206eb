/** Runs a mutation and returns its payload; throws on a user error. */
export async function mutate(client, name, input, selection = '') {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
  const text = `mutation ($input: ${type}!) { ${name}(input: $input) { ${selection} userErrors { code message } } }`;
  const payload = (await client.query(text, { input }))[name];
  if (payload.userErrors.length > 0) throw new Error(JSON.stringify(payload.userErrors));
  return payload;
}
