local x, y, z, dt, changes = 1.0, 1.0, 1.0, 0.001, 0
for i = 0, 19999999 do
  local next = x + 10.0 * (y - x) * dt
  local dy = x * (28.0 - z) - y
  z = z + (x * y - 2.625 * z) * dt
  y = y + dy * dt
  if next * x < 0.0 then changes = changes + 1 end
  x = next
end
print(changes)
