# Neo4j in Docker, instead of the managed server. Copy .env.example to .env and set a password. Then:
#   docker compose up --detach --wait                      Neo4j
#   docker compose --profile neodash up --detach --wait    with NeoDash on port 5005
name: pvrgraph

services:
  neo4j:
    image: neo4j:5.26.30-community
    restart: unless-stopped
    stop_grace_period: 2m
    ports:
      - "127.0.0.1:${BOLT_PORT:-7687}:7687"
      - "127.0.0.1:${HTTP_PORT:-7474}:7474"
    volumes:
      - data:/data
    environment:
      FIRST_PASSWORD: "${NEO4J_PASSWORD:?set NEO4J_PASSWORD in .env, as .env.example shows}"
      NEO4J_server_bolt_advertised__address: "127.0.0.1:${BOLT_PORT:-7687}"
      NEO4J_server_http_advertised__address: "127.0.0.1:${HTTP_PORT:-7474}"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_server_bolt_telemetry_enabled: "false"
      NEO4J_dbms_security_http__static__content__security__policy__header: >-
        default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; font-src 'self' data:;
        base-uri 'none'; object-src 'none'; frame-ancestors 'none';
        connect-src 'self' ws://127.0.0.1:* ws://localhost:* http://127.0.0.1:* http://localhost:*
      NEO4J_server_directories_import: import
      NEO4J_db_tx__log_rotation_retention__policy: keep_none
    # The image's own NEO4J_AUTH would put the password in the arguments of a process, which every user of the host
    # can list. So Neo4j's admin tool gets it in a private file, and then the image starts as usual.
    entrypoint:
      - tini
      - -g
      - --
      - bash
      - -ec
      - |
        arguments=$$(mktemp)
        escaped=$${FIRST_PASSWORD//\\/\\\\}
        printf 'org.neo4j.cli.AdminTool dbms set-initial-password -- "%s"\n' "$${escaped//\"/\\\"}" > "$$arguments"
        NEO4J_CONF="$$NEO4J_HOME/conf" java -XX:-UsePerfData -cp "$$NEO4J_HOME/lib/*" "@$$arguments"
        rm "$$arguments"
        chown -R --reference="$$NEO4J_HOME" "$$NEO4J_HOME/data/" "$$NEO4J_HOME/logs/"
        unset FIRST_PASSWORD
        exec "$$0" "$$@"
      - /startup/docker-entrypoint.sh
    command: [neo4j]
    healthcheck:
      test: [CMD, wget, --quiet, --no-proxy, --output-document=/dev/null, "http://127.0.0.1:7474/"]
      interval: 10s
      timeout: 5s
      retries: 6
      start_period: 2m

  # The user's web browser connects to Neo4j, so the address is the published one. No login is set here, since
  # NeoDash would serve it to anyone: it asks instead. `pvr dashboard` stores the dashboard that it opens.
  neodash:
    image: neo4jlabs/neodash:2.4.11
    profiles: [neodash]
    restart: unless-stopped
    ports:
      - "127.0.0.1:5005:5005"
    environment:
      ssoEnabled: "false"
      standalone: "true"
      standaloneProtocol: bolt
      standaloneHost: 127.0.0.1
      standalonePort: "${NEODASH_BOLT_PORT:-${BOLT_PORT:-7687}}"
      standaloneDatabase: neo4j
      standaloneDashboardName: pvrgraph
      standaloneDashboardDatabase: neo4j

volumes:
  data:
