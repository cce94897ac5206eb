#!/usr/bin/env bash
# Installs the package outside the checkout, from a tarball and from git, and uses each as a stranger would.
set -euo pipefail

checkout=$PWD
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
chmod 755 "$folder"

install_and_run() {
  mkdir "$folder/$1"
  echo '{ "private": true, "type": "module" }' >"$folder/$1/package.json"
  npm install --prefix "$folder/$1" --no-audit --no-fund --prefer-offline "$2"
  node .ci/main-job.js "$folder/$1" node_modules/.bin/windlass serve --demo
}

npm pack --silent --pack-destination "$folder" >/dev/null
install_and_run tarball "$folder"/windlass-*.tgz
install_and_run git "git+file://$checkout"

# Later pages use the store that portfolios.md fills.
node .ci/examples.js "$folder/tarball" README.md docs/{tutorial,portfolios,files,forecasting,dispatch,operating,audit,library}.md
