local total = 0
for a = 1, 2500 do
  for b = 1, 2500 do
    local x, y = a, b
    while y ~= 0 do
      local rest = x % y
      x = y
      y = rest
    end
    total = total + x
  end
end
print(total)
