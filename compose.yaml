# A Neo4j for annograph:
#   export NEO4J_PASSWORD=...   (eight characters or more, and no slash: the image splits at it)
#   docker compose up --detach --wait
#   export NEO4J_URI=neo4j://localhost:7687
services:
  neo4j:
    image: neo4j:2026.08.1-community
    restart: unless-stopped
    ports:
      - "127.0.0.1:7687:7687" # Bolt
      - "127.0.0.1:7474:7474" # Neo4j Browser
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD first}"
      NEO4J_server_memory_heap_max__size: "${ANNOGRAPH_HEAP:-2g}"
      NEO4J_server_memory_pagecache_size: "${ANNOGRAPH_PAGE_CACHE:-2g}"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_dbms_fleet__manager_enabled: "false"
      NEO4J_server_fleet__discovery_enabled: "false"
      NEO4J_dbms_security_allow__csv__import__from__file__urls: "false"
      NEO4J_db_tx__log_rotation_retention__policy: keep_none
      NEO4J_server_jvm_additional: "-Dorg.neo4j.scheduler.Group.enableVirtualThreads=false"
    volumes:
      - data:/data
    healthcheck:
      test: ["CMD-SHELL", 'cypher-shell -u neo4j -p "$${NEO4J_AUTH#*/}" "RETURN 1"']
      interval: 10s
      timeout: 20s
      retries: 6
      start_period: 60s

volumes:
  data:
