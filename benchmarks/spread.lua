-- For wrk: cycles through the requests in a file, one a line: a path, a tab, and a header.
local requests, turn = {}, 0

function init(arguments)
  for line in io.lines(arguments[1]) do
    local path, name, value = line:match("([^\t]*)\t([^:]*): (.*)")
    requests[#requests + 1] = wrk.format("GET", path, { [name] = value })
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function done(summary)
  local e = summary.errors
  local errors = e.connect + e.read + e.write + e.status + e.timeout
  io.write(string.format("\n%d %d %d\n", summary.requests, summary.duration, errors))
end
