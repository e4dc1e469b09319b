local function digit(n)
  if n == 0 then return "zero" elseif n == 1 then return "one" end
  return "two"
end

local found = 0
for n = 1, 400000 do
  local forwards, backwards, rest = "", "", n
  while rest > 0 do
    local word = digit(rest % 3)
    forwards = word .. forwards
    backwards = backwards .. word
    rest = (rest - rest % 3) / 3
  end
  if forwards == backwards then found = found + 1 end
end
print(found)
