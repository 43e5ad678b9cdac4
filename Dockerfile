FROM node:22.22.2-bookworm-slim AS base
# The worker checks Temporal Cloud's certificate against the system's store.
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app

FROM base AS build
COPY . .
# `npm ci` also builds dist/.
RUN npm ci --include=dev && node scripts/runtime-packages.js

FROM base
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json package.json
COPY --from=build /app/prisma prisma
COPY --from=build /app/dist dist
# Only the sandbox profile writes here.
RUN install -d -o node -g node /data
ENV NODE_ENV=production HOST=0.0.0.0
# The image's `node` user, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 4000
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["api"]
