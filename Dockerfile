FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
# No scripts, since the project's own `prepare` needs the sources.
RUN npm ci --ignore-scripts
COPY . .
# `--omit=dev` would keep Prisma's tools and TypeScript, which are optional peers of its client.
RUN npm run build && npm pkg delete devDependencies && npm prune --legacy-peer-deps --ignore-scripts
# This fetches native TensorFlow where it can. Without it, models run on WebAssembly.
RUN npm rebuild @tensorflow/tfjs-node || rm -rf node_modules/@tensorflow/tfjs-node
RUN find node_modules -type f \( -name '*.map' -o -name '*.d.ts' \) -delete

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/prisma prisma
COPY --from=build /app/graphql graphql
COPY --from=build /app/seeds seeds
RUN ln -s /app/dist/cli/main.js /usr/local/bin/windlass && install -d -o node -g node /data

# Without DATABASE_URL the embedded PostgreSQL keeps its data in /data: mount a volume there.
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000 WINDLASS_DATA_DIR=/data
USER node
EXPOSE 4000
ENTRYPOINT ["windlass"]
CMD ["serve"]
