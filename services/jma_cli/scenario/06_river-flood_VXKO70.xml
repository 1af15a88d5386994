<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for the jmabus demo. JMA did not issue this telegram. -->
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
  <Control>
    <Title>指定河川洪水予報</Title>
    <DateTime>2011-03-11T04:55:00Z</DateTime>
    <Status>通常</Status>
    <EditorialOffice>熊本地方気象台</EditorialOffice>
    <PublishingOffice>熊本地方気象台</PublishingOffice>
  </Control>
  <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
    <Title>球磨川レベル５氾濫特別警報</Title>
    <ReportDateTime>2011-03-11T13:55:00+09:00</ReportDateTime>
    <TargetDateTime>2011-03-11T13:55:00+09:00</TargetDateTime>
    <EventID>890911000100</EventID>
    <InfoType>発表</InfoType>
    <Serial>1</Serial>
    <InfoKind>指定河川洪水予報</InfoKind>
    <InfoKindVersion>1.5_0</InfoKindVersion>
    <Headline>
      <Text>球磨川の水が堤防を越えました。川から離れた高いところへ移ってください。</Text>
      <Information type="指定河川洪水予報（予報区域）">
        <Item><Kind><Name>レベル５氾濫特別警報</Name><Code>51</Code></Kind><Areas codeType="指定河川洪水予報（予報区域）"><Area><Name>球磨川</Name><Code>890911000100</Code></Area></Areas></Item>
      </Information>
      <Information type="指定河川洪水予報（河川）">
        <Item><Kind><Name>レベル５氾濫特別警報</Name><Code>51</Code></Kind><Areas codeType="河川"><Area><Name>球磨川</Name><Code>8909110001</Code></Area></Areas></Item>
      </Information>
      <Information type="指定河川洪水予報（府県予報区等）">
        <Item><Kind><Name>レベル５氾濫特別警報</Name><Code>51</Code></Kind><Areas codeType="気象情報／府県予報区・細分区域等"><Area><Name>熊本県</Name><Code>430000</Code></Area></Areas></Item>
      </Information>
    </Headline>
  </Head>
  <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/"/>
</Report>
