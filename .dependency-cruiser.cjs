const ENGINES = 'dispatch|forecast|tables';
const DOMAIN = 'manifests|integrity|reports|routines|feeds|runs|series|portfolios|events|identity|audit|access';

const within = (folders) => ({ path: `^src/(${folders})/` });
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    rule('core-stands-alone', within('core'), { path: '^src/(?!core/)' }),
    rule('engines-stand-alone', within(ENGINES), { path: '^src/', pathNot: '^src/($1|core)/' }),
    rule('engines-know-no-database-or-graphql', within(ENGINES), {
      path: 'node_modules/(pg|@prisma|graph|type-graphql)',
    }),
    rule('engines-are-used-through-their-index', within(`${DOMAIN}|api|cli`), {
      ...within(ENGINES),
      pathNot: `^src/(${ENGINES})/index\\.ts$`,
    }),
    rule('verifier-shares-no-physics', within('dispatch/verify'), {
      path: '^src/dispatch/(assets/.*(?<!/fields|/kinds)\\.ts$|plant/|programme/)',
      reachable: true,
    }),
    // The grid, places and reserve concern the whole plant, so what explains or plays a plant must know them.
    rule('dispatch-knows-the-registry-not-the-kinds', within('dispatch/(explain|reach|settlement)'), {
      path: '^src/dispatch/assets/(?!grid/|place/|reserve/)[^/]+/(?!fields)',
    }),
    ...DOMAIN.split('|').map((folder) =>
      rule(
        `${folder}-is-used-through-its-index`,
        { path: `^src/(?!${folder}/)` },
        { path: `^src/${folder}/(?!index\\.ts$)` },
      ),
    ),
    rule('platform-knows-only-core', within('platform'), { path: '^src/(?!platform/|core/)' }),
    rule('domain-knows-no-api-or-cli', within(DOMAIN), within('api|cli|console')),
    rule('api-knows-no-cli', within('api'), within('cli|console')),
    rule('console-speaks-only-graphql', within('console'), { path: '^src/(?!console/)' }),
    rule('no-cycles', { path: '^src/' }, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    rule(
      'server-needs-no-development-package',
      { path: '^src/(?!console/)' },
      { dependencyTypes: ['npm-dev'], pathNot: '@types/' },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules|/generated/' },
    exclude: '/assembly/',
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
