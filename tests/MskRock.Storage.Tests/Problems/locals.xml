<?xml version="1.0" encoding="UTF-8"?>
<!-- Kinetic laws with parameters of their own: a plain one, an exponent, and two zeros that decide how many noises a law has. -->
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model>
    <listOfUnitDefinitions>
      <unitDefinition id="substance"><listOfUnits><unit kind="item"/></listOfUnits></unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialAmount="400"/>
      <species id="B" compartment="cell" initialAmount="100"/>
    </listOfSpecies>
    <listOfParameters><parameter id="k" value="50"/></listOfParameters>
    <listOfReactions>
      <reaction id="make" reversible="false">
        <listOfProducts><speciesReference species="A"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k</ci></math></kineticLaw>
      </reaction>
      <reaction id="turn" reversible="false">
        <listOfReactants><speciesReference species="A"/></listOfReactants>
        <listOfProducts><speciesReference species="B"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><minus/><apply><times/><ci>k</ci><ci>A</ci></apply><apply><times/><ci>back</ci><ci>B</ci></apply></apply>
          </math>
          <listOfParameters><parameter id="k" value="0.5"/><parameter id="back" value="0"/></listOfParameters>
        </kineticLaw>
      </reaction>
      <reaction id="leak">
        <listOfProducts><speciesReference species="B"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><minus/><ci>inflow</ci><apply><times/><ci>k</ci><apply><power/><ci>B</ci><ci>n</ci></apply></apply></apply>
          </math>
          <listOfParameters>
            <parameter id="inflow" value="0"/><parameter id="k" value="0.002"/><parameter id="n" value="2"/>
          </listOfParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
