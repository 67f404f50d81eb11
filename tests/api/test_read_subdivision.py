def test_reads(client, demo):
    r = client.get("/api/v1/railroads/demo/subdivisions/hill/")
    assert r.json()["name"] == "Hill Subdivision"
    assert client.get("/api/v1/railroads/demo/subdivisions/hill/?x=1").status_code == 400
