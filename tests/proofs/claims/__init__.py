"""What is proven.

`contracts` restates each field's ranges. `fields` proves them of the code, and `kernels` builds
the transform's loops on them. `digits` has the products of short integers, and `table` finds
every field that the library can choose.
"""
