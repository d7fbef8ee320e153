// Postgres, as PGlite in memory, on a port of the loopback interface.
import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";

/** Jobs 1 to `JOBS` are done. Job 0 never is. */
export const JOBS = 100;

export async function startDatabase() {
  const db = await PGlite.create();
  await db.exec(`
    create table jobs as select id, id > 0 as done
    from generate_series(0, ${JOBS}) as id`);
  const address = { host: "127.0.0.1", port: 0 };
  const server = new PGLiteSocketServer({
    db,
    ...address,
    maxConnections: 100,
  });
  await server.start();
  return {
    port: server.getServerConn().split(":")[1],
    async stop() {
      await server.stop();
      await db.close();
    },
  };
}
