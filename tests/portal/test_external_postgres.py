from tests.portal.dispatcher import READS, Dispatcher, defects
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

        def every_read():
            return [server.get(path) for server in servers for path in READS]

        dispatcher = Dispatcher(sites[0], servers[0])
        assert {defects(answer) for answer in every_read()} == {()}
        dispatcher.publish(dispatcher.draft(1))
        assert {defects(answer) for answer in every_read()} == {(1,)}

        primary.crash()  # while both servers hold every answer in their caches
        for answer in every_read():
            assert answer.status_code == 503
            assert "does not mean that there are no restrictions" in answer.text
        assert [server.get("/healthz").status_code for server in servers] == [503, 503]

        primary.start("--synchronous_standby_names=*")
        assert {defects(answer) for answer in every_read()} == {(1,)}
        dispatcher.publish(dispatcher.draft(2))

        primary.crash()
        assert {answer.status_code for answer in every_read()} == {503}
        standby.sql("SELECT pg_promote()")
        assert {defects(answer) for answer in every_read()} == {(1, 2)}
        dispatcher.publish(dispatcher.draft(3))
        assert {defects(answer) for answer in every_read()} == {(1, 2, 3)}
        assert PASSWORD not in servers[0].output
    finally:
        standby.crash()
