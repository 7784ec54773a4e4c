# c becomes a AND NOT b
.v a b c
.i a b

BEGIN
tof a b' c
END
