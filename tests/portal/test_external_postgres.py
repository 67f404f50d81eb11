from tests.support.postgres import PASSWORD
from tests.support.site import free_port


def test_an_unusable_database_is_explained_without_its_password(new_site, external_postgres):
    url = external_postgres.new_database()
    absent = url.replace(str(external_postgres.port), str(free_port()))
    not_ours = url.rpartition("/")[0] + "/highball"
    for bad, cause in [(absent, "Connection refused"), (not_ours, "permission denied")]:
        complaint = new_site(DATABASE_URL=bad).refuse("serve", "--port", free_port())
        assert "DATABASE_URL" in complaint
        assert cause in complaint
        assert PASSWORD not in complaint


def test_two_servers_migrate_once_and_ride_out_an_outage_and_a_promotion(
    new_site, external_postgres, tmp_path
):
    primary = external_postgres
    standby = primary.new_standby(tmp_path)
    try:
        url = primary.new_database(standby)
        sites = [new_site(DATABASE_URL=url), new_site(DATABASE_URL=url)]
        servers = [site.serve(wait=False) for site in sites]
        for server in servers:
            server.wait_until_ready()
            assert server.get("/healthz").status_code == 200
        assert not sites[0].sql(
            "SELECT FROM django_migrations GROUP BY app, name HAVING count(*) > 1"
        )

        primary.crash()
        assert [server.get("/healthz").status_code for server in servers * 2] == [503] * 4

        standby.sql("SELECT pg_promote()")
        assert [server.get("/healthz").status_code for server in servers] == [200, 200]
        assert PASSWORD not in servers[0].output
    finally:
        standby.crash()
