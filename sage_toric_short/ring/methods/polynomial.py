"""The habits of Sage's polynomials and fractions."""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.structure.element import Vector as SageVector

from ...inputs import integer, natural_number
from ...vectors import unit
from .. import queries, substitution
from ..coefficients import parameter_names
from ..combination import combined, mapped, parts_of
from ..power_series import power_series, valuation
from .sets import SetMethods

if TYPE_CHECKING:
    from ..element import ShortRationalFunction

_MOST_DERIVATIVES = 10**4


def _name_of(variable: Any) -> str:
    """Return the name of a variable, however it is written; of anything else, the text."""
    if isinstance(variable, SetMethods):
        exponent = queries.monomial_exponent(variable._rational_series)
        if exponent is not None and 1 in exponent and exponent.count(0) == len(exponent) - 1:
            return variable.parent().variable_names()[exponent.index(1)]
    return str(variable)


class PolynomialMethods(SetMethods):
    def _checked_name(self, variable: Any, action: str) -> str:
        """Return the name of a variable or a parameter, given as text or as an element of any ring."""
        names = self.parent().variable_names() + parameter_names(self.base_ring())
        if (name := _name_of(variable)) not in names:
            raise ValueError(f"cannot {action} {name}: the variables are {', '.join(names)}")
        return name

    def __call__(self, *point: Any, **named: Any) -> Any:
        if len(point) == 1 and isinstance(point[0], Mapping):
            return self.subs(point[0], **named)
        if len(point) == 1 and isinstance(point[0], (list, tuple, SageVector)):
            point = tuple(point[0])
        names = self.parent().variable_names()
        if (point or not named) and len(point) != len(names):
            raise TypeError(f"the function has {len(names)} variables, but got {len(point)} values")
        if point and not set(names).isdisjoint(named):
            raise TypeError("a variable has two values, one by position and one by name")
        if point and not named:
            return substitution.at_point(self, point)
        return self.subs(dict(zip(names, point)), **named)

    def subs(self, in_dict: Any = None, **named: Any) -> Any:
        """
        Return the function with values for some variables or parameters, all put in at once.

        Monomials of a short ring, their negatives, 0 and 1 are put in without expanding, and the result is short.
        Other values are as for Sage's fractions. A name that the ring has not is passed over, as in Sage.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: f = R(10^20 * Polyhedron([(0, 0), (1, 0), (0, 1)]))
            sage: f.subs(y=1).coefficient(x^3)
            99999999999999999998
            sage: (1 / (1 - x)).subs({x: x*y}), (1 / (1 - x*y)).subs(y=2)
            (1/(1 - x*y), 1/(-2*x + 1))
        """
        if in_dict is not None and not isinstance(in_dict, Mapping):
            if self.parent().ngens() != 1:
                raise TypeError(f"the values must be a dictionary or keywords, not {reprlib.repr(in_dict)}")
            in_dict = {self.parent().variable_name(): in_dict}
        values = {_name_of(variable): value for variable, value in (in_dict or {}).items()}
        for name in values:
            if not name.isidentifier():
                raise ValueError(f"only a variable can be given a value, not {name}")
        names = self.parent().variable_names() + parameter_names(self.base_ring())
        values = {name: value for name, value in {**values, **named}.items() if name in names}
        return substitution.substituted(self, values) if values or not names else self

    substitute = subs

    def derivative(self, *variables: Any, variable: Any = None) -> ShortRationalFunction:
        """
        Return the partial derivative by some variables or parameters, each of which a count may follow.

        The variable can be left out if the ring has only one.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - x*y)).derivative(x)
            y/(1 - x*y)^2
            sage: (x^3 * y^2).derivative(x, 2, y)
            12*x*y
        """
        if len(variables) == 1 and variable is None and isinstance(variables[0], SetMethods):
            return self._derivative(variables[0])
        if len(variables) == 1 and isinstance(variables[0], (list, tuple)):
            variables = tuple(variables[0])
        names = self.parent().variable_names()
        steps: list[list[Any]] = []
        for item in variables if variable is None else (*variables, variable):
            if not isinstance(item, numbers.Number):
                steps.append([item, None])
            elif steps and steps[-1][1] is None:
                steps[-1][1] = natural_number(item, "the order of a derivative")
            else:
                steps.append([None, natural_number(item, "the order of a derivative")])
        result: Any = self
        for item, times in steps or [[None, None]]:
            name = names[0] if item is None and len(names) == 1 else self._checked_name(item, "differentiate by")
            if times is not None and times > _MOST_DERIVATIVES:
                raise ValueError(f"the order of a derivative is at most {_MOST_DERIVATIVES}")
            for _ in range(1 if times is None else times):
                result = result._derivative(name)
        return result

    diff = differentiate = derivative

    def _derivative(self, variable: Any = None) -> Any:
        """Sage's polynomials and matrices call this on their entries, with a variable that they may not have."""
        names, base, f = self.parent().variable_names(), self.base_ring(), self._function
        if variable is None:
            return self.derivative()
        if (name := _name_of(variable)) in names:
            return self._like(mapped(f, lambda g: g.derivative(names.index(name))))
        parameter = base.gen(parameter_names(base).index(self._checked_name(variable, "differentiate by")))
        return self._like(combined(base, ((base(c).derivative(parameter), g) for c, g in parts_of(f))))

    def series(self, prec: Any = 20) -> Any:
        """
        Return the expansion of a function of one variable to `O(t^{prec})`, as Sage's power or Laurent series.

        EXAMPLES::

            sage: R.<t> = ShortRationalFunctionRing(QQ)
            sage: ((1 - t^(10^30)) / (1 - t) / (1 - t^2)).series(5)
            1 + t + 2*t^2 + 2*t^3 + 3*t^4 + O(t^5)
            sage: (1 / (t - t^2)).series(2)
            t^-1 + 1 + t + O(t^2)
        """
        ring = self.parent()
        if ring.ngens() != 1:
            raise ValueError(f"a series needs one variable, not {ring.ngens()}; substitute first, as in f(t, t)")
        return power_series(self._function, ring.base_ring(), ring.variable_name(), integer(prec, "the precision"))

    def variables(self) -> tuple[ShortRationalFunction, ...]:
        """
        Return the variables on which the function depends, whatever its terms are.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (y * (1 - x^2) / (1 - x) / (1 + x)).variables()
            (y,)
        """
        parts = parts_of(self._function)
        used = (k for k in range(self._function.variables) if any(queries.depends_on(g, k) for _, g in parts))
        return tuple(map(self.parent().gen, used))

    def is_constant(self) -> bool:
        """
        Return whether the function lies in the base ring.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - x) - x / (1 - x)).is_constant(), x.is_constant()
            (True, False)
        """
        parts = parts_of(self._function)
        return not any(queries.depends_on(g, k) for k in range(self._function.variables) for _, g in parts)

    def is_monomial(self) -> bool:
        """
        Return whether the function is some `x^a`, whatever its terms are.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x / y).is_monomial(), (2 * x).is_monomial()
            (True, False)
        """
        return queries.monomial_exponent(self._rational_series) is not None

    def degree(self, x: Any = None) -> Integer:
        """
        Return the total degree of a finite series, or its degree in one variable; -1 for zero.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: f = R(10^20 * Polyhedron([(0, 0), (1, 0), (1, 2)]))
            sage: f.degree(), f.degree(x)
            (300000000000000000000, 100000000000000000000)
        """
        names = self.parent().variable_names()
        if x is not None and _name_of(x) not in names:
            raise ValueError(f"there is no degree in {x}: the variables are {', '.join(names)}")
        queries.require_finite(self._support, "degree")
        form = (1,) * len(names) if x is None else unit(len(names), names.index(_name_of(x)))
        return Integer(queries.greatest_value(self._support, form) if self else -1)

    def degrees(self) -> tuple[Integer, ...]:
        """
        Return the degree of a finite series in each variable; as in Sage, 0 for zero.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x^2 + x * y^5).degrees()
            (2, 5)
        """
        return tuple(self.degree(name) if self else Integer(0) for name in self.parent().variable_names())

    def total_degree(self) -> Integer:
        """
        Return the total degree of a finite series.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x^2 + x * y^5).total_degree()
            6
        """
        return self.degree()

    def valuation(self) -> Any:
        """
        Return the order at 0 of a function of one variable; ``+Infinity`` for zero.

        EXAMPLES::

            sage: R.<t> = ShortRationalFunctionRing(QQ)
            sage: (1 / (1 - t) - (1 - t^(10^20)) / (1 - t)).valuation()
            100000000000000000000
        """
        if self._function.variables != 1:
            raise ValueError(f"a valuation needs one variable, not {self._function.variables}")
        orders = [valuation(g) for _, g in parts_of(self._function) if not g.is_zero()]
        return Integer(min(orders)) if orders else Infinity

    def constant_coefficient(self) -> Any:
        """
        Return the coefficient of 1 in the series.

        EXAMPLES::

            sage: R.<t> = ShortRationalFunctionRing(QQ)
            sage: ((1 + t + 1/t)^10).constant_coefficient()
            8953
        """
        return self.coefficient((0,) * self._function.variables)

    def monomial_coefficient(self, monomial: Any) -> Any:
        """
        Return the coefficient of a monomial in the series. ``f[a]`` is that of an exponent.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: f = 1 / (1 - x) / (1 - x*y)^2
            sage: f.monomial_coefficient(x^5 * y^3), f[5, 3]
            (4, 4)
        """
        return self.coefficient(self.parent()(monomial))

    def __getitem__(self, exponent: Any) -> Any:
        return self.coefficient(exponent)

    def lm(self) -> ShortRationalFunction:
        """
        Return the leading monomial of a finite series in Sage's default order; 0 for zero.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x + 3 * y^2).lm()
            y^2
        """
        return self.parent().monomial(self.leading_exponent("degrevlex")) if self else self.parent().zero()

    def lc(self) -> Any:
        """
        Return the coefficient of :meth:`lm`.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x + 3 * y^2).lc()
            3
        """
        return self.coefficient(self.lm()) if self else self.base_ring().zero()

    leading_coefficient = lc

    def lt(self) -> ShortRationalFunction:
        """
        Return :meth:`lm` with its coefficient.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x + 3 * y^2).lt()
            3*y^2
        """
        return self.lc() * self.lm()

    def gradient(self) -> list[ShortRationalFunction]:
        """
        Return the partial derivatives by all the variables.

        EXAMPLES::

            sage: R.<x, y> = ShortRationalFunctionRing(QQ)
            sage: (x / (1 - y)).gradient()
            [1/(1 - y), x/(1 - y)^2]
        """
        return [self._derivative(name) for name in self.parent().variable_names()]

    def change_ring(self, base_ring: Any) -> ShortRationalFunction:
        """
        Return the function over another base ring.

        EXAMPLES::

            sage: R.<x> = ShortRationalFunctionRing(QQ)
            sage: K.<q> = QQ[]
            sage: (q * x.change_ring(K) + 1).count()
            q + 1
        """
        return self.parent().change_ring(base_ring)(self)
