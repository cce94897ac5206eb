FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
# No scripts, since the project's own `prepare` needs the sources. `rebuild` then fetches native TensorFlow where it can;
# without it, models run on WebAssembly.
RUN npm ci --ignore-scripts && (npm rebuild @tensorflow/tfjs-node || rm -rf node_modules/@tensorflow/tfjs-node)
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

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
