"""The codes' methods by name."""

from analytic.codes import aci318, ec2, sp63
from analytic.codes.method import CodeMethod

METHODS: dict[str, type[CodeMethod]] = {
    method.name: method for method in (ec2.NominalCurvature, ec2.NominalStiffness, aci318.MomentMagnifier, sp63.Eta)
}
