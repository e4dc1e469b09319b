-- The same arena: moves are checked and snapped, and readings rounded. Nothing is recorded.
local floor, min, huge = math.floor, math.min, math.huge
local x, y, heading, sines, cosines = 1000.0, 1000.0, 0, {}, {}
for degrees = 0, 359 do
  sines[degrees], cosines[degrees] = math.sin(math.rad(degrees)), -math.cos(math.rad(degrees))
end

local function to_edge(at, pace)
  if pace > 1e-9 then return (2000 - at) / pace elseif pace < -1e-9 then return -at / pace end
  return huge
end
local function free() return min(to_edge(x, sines[heading]), to_edge(y, cosines[heading])) end
local function snap(mm) return floor(mm * 16777216 + 0.5) / 16777216 end
local function read() return floor(free() * 1000 + 0.5) / 1000 end
local function turn(degrees) heading = (heading + degrees) % 360 end
local function move(mm)
  if mm > free() then error("in the way") end
  x, y = x + snap(sines[heading] * mm), y + snap(cosines[heading] * mm)
end

local bounces = 0
for i = 0, 2999999 do
  if read() < 20.5 then
    turn(37)
    bounces = bounces + 1
  else
    move(7)
  end
end
print(bounces)
