"""What a network says about itself: closed forms in sympy, and its linear model."""
